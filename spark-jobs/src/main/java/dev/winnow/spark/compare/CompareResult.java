package dev.winnow.spark.compare;

import dev.winnow.spark.Result;
import dev.winnow.spark.internal.compare.CompareFacts;
import dev.winnow.spark.internal.job.Outcome;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The result of a {@link CompareJob}. */
public final class CompareResult extends Result<CompareSummary> {
  CompareResult(Outcome<CompareFacts> outcome) {
    super(outcome, new CompareSummary(outcome));
  }

  static Outcome<?> of(Result<?> result) {
    return outcomeOf(result);
  }

  /**
   * A row for each finding of either run: its key, its {@code change}, and its p-values in both.
   */
  public Dataset<Row> changes() {
    return table("changes", "");
  }
}
