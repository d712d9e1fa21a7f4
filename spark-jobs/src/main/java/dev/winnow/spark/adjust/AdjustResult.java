package dev.winnow.spark.adjust;

import dev.winnow.spark.Result;
import dev.winnow.spark.internal.adjust.AdjustFacts;
import dev.winnow.spark.internal.job.Outcome;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The result of an {@link AdjustJob}. */
public final class AdjustResult extends Result<AdjustSummary> {
  AdjustResult(Outcome<AdjustFacts> outcome) {
    super(outcome, new AdjustSummary(outcome));
  }

  /** Every row of the input, in order, with {@code p_adjusted} and {@code rejected} appended. */
  public Dataset<Row> table() {
    return table("results", "");
  }

  /**
   * Each group's summary.
   *
   * @throws IllegalStateException if the job was run without {@link AdjustJob#by}
   */
  public Dataset<Row> groups() {
    return table("groups", "by(...)");
  }

  /**
   * Each trait's summary.
   *
   * @throws IllegalStateException if the job was run on one trait
   */
  public Dataset<Row> traits() {
    return table("traits", "many traits");
  }
}
