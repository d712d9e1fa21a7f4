package dev.winnow.spark.weighted;

import dev.winnow.spark.Result;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.weighted.WeightedFacts;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The result of a {@link WeightedJob}. */
public final class WeightedResult extends Result<WeightedSummary> {
  WeightedResult(Outcome<WeightedFacts> outcome) {
    super(outcome, new WeightedSummary(outcome));
  }

  /** Every row of the input, in order, with {@code weight} and {@code rejected} appended. */
  public Dataset<Row> table() {
    return table("results", "");
  }

  /** For each group: {@code group, size, pi0, weight, threshold, rejected}. */
  public Dataset<Row> groups() {
    return table("groups", "");
  }
}
