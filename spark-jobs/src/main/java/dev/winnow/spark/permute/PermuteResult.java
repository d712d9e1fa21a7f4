package dev.winnow.spark.permute;

import dev.winnow.spark.BoundsResult;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.permute.PermuteFacts;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The result of a {@link PermuteJob}. Conditions refer to the columns of {@link #table}. */
public final class PermuteResult extends BoundsResult<PermuteSummary> {
  PermuteResult(Outcome<PermuteFacts> outcome) {
    super(outcome, new PermuteSummary(outcome));
  }

  /**
   * For each feature: {@code feature, statistic, p_value, p_adjusted, rejected, effect}. With null
   * columns, the input's other columns and the middle three of those.
   */
  public Dataset<Row> table() {
    return table("results", "");
  }
}
