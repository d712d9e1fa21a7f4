package dev.winnow.spark.cluster;

import dev.winnow.spark.Result;
import dev.winnow.spark.internal.cluster.ClusterFacts;
import dev.winnow.spark.internal.job.Outcome;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The result of a {@link ClusterJob}. */
public final class ClusterResult extends Result<ClusterSummary> {
  ClusterResult(Outcome<ClusterFacts> outcome) {
    super(outcome, new ClusterSummary(outcome));
  }

  /**
   * Every row of the input, in order, with {@code cluster}, {@code error_probability} and {@code
   * selected} appended.
   */
  public Dataset<Row> table() {
    return table("results", "");
  }

  /**
   * The fit, as the text of {@code model.json}. Saved to a file, it serves {@link
   * ClusterJob#modelFile}.
   */
  public String modelJson() {
    return file("model.json");
  }
}
