package dev.winnow.spark.internal.compare;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The facts in the summary of {@code compare}. */
public record CompareFacts(
    String findings,
    List<String> key,
    long kept,
    long gained,
    long lost,
    long added,
    long removed,
    double alpha,
    @Nullable Long minTrueGained,
    @Nullable String whyNoBound,
    RunFacts oldRun,
    RunFacts newRun,
    List<Difference> differingOptions,
    List<Difference> differingChecks) {
  /** What one of the runs said of itself. A figure that it lacks is null. */
  public record RunFacts(
      String command,
      String winnowVersion,
      @Nullable JsonNode tested,
      JsonNode findings,
      @Nullable JsonNode threshold,
      @Nullable JsonNode lambdaGc) {}

  /** An option or a check, with its value or verdict in each run. */
  @JsonPropertyOrder({"name", "old", "new"})
  public record Difference(
      String name, @JsonProperty("old") String before, @JsonProperty("new") String now) {}
}
