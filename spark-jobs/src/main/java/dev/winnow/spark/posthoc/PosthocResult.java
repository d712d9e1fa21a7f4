package dev.winnow.spark.posthoc;

import dev.winnow.spark.BoundsResult;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.posthoc.PosthocFacts;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The result of a {@link PosthocJob}. */
public final class PosthocResult extends BoundsResult<PosthocSummary> {

  PosthocResult(Outcome<PosthocFacts> outcome) {
    super(outcome, new PosthocSummary(outcome));
  }

  /** For each region: {@code region, depth, size, max_false}. */
  public Dataset<Row> regions() {
    return table("regions", "");
  }

  /**
   * Every row of the input, in order, with {@code rejected} appended for {@code HOLM}, and {@code
   * within_fdp} after {@code maxFdp}.
   */
  public Dataset<Row> table() {
    return table("results", "the bound HOLM or maxFdp");
  }
}
