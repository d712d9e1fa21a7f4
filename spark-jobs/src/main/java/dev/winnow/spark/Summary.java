package dev.winnow.spark;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.job.Outcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** The facts that every job reports: the same as in {@code summary.json}. */
public class Summary {
  private final JsonNode facts;

  /** For Winnow's own jobs. */
  protected Summary(Outcome outcome) {
    facts = outcome.summary(List.of(), List.of());
  }

  /** One sentence: what is controlled, under which assumption. */
  public final String guarantee() {
    return text("guarantee");
  }

  /** What deserves a look before the result is trusted. */
  public final List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    facts.get("warnings").forEach(warning -> warnings.add(warning.asText()));
    return List.copyOf(warnings);
  }

  /** The error level. */
  public final double alpha() {
    return number("alpha").orElseThrow();
  }

  /** Every fact and resolved option, as the text of {@code summary.json}. */
  public final String toJson() {
    return Json.text(facts);
  }

  @Override
  public final String toString() {
    return toJson();
  }

  /** A fact by its name in {@code summary.json}. */
  protected final String text(String name) {
    return facts.get(name).asText();
  }

  /** A fact by its name in {@code summary.json}. */
  protected final long count(String name) {
    return facts.get(name).asLong();
  }

  /** A fact that gives a number for each of some sizes; empty where it does not apply. */
  protected final Map<Integer, Double> numbered(String name) {
    Map<Integer, Double> numbers = new TreeMap<>();
    facts
        .path(name)
        .fieldNames()
        .forEachRemaining(
            size -> numbers.put(Integer.valueOf(size), facts.get(name).get(size).asDouble()));
    return Collections.unmodifiableMap(numbers);
  }

  /** A fact by its name in {@code summary.json}; empty where it does not apply. */
  protected final OptionalDouble number(String name) {
    return facts.hasNonNull(name)
        ? OptionalDouble.of(facts.get(name).asDouble())
        : OptionalDouble.empty();
  }
}
