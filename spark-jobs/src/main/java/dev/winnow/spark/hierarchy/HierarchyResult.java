package dev.winnow.spark.hierarchy;

import dev.winnow.spark.Result;
import dev.winnow.spark.internal.hierarchy.HierarchyFacts;
import dev.winnow.spark.internal.job.Outcome;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The result of a {@link HierarchyJob}. */
public final class HierarchyResult extends Result<HierarchySummary> {
  HierarchyResult(Outcome<HierarchyFacts> outcome) {
    super(outcome, new HierarchySummary(outcome));
  }

  /** A row for each group at any level, with the columns of its best test. */
  public Dataset<Row> groups() {
    return table("groups", "");
  }

  /** Every row of the input, in order, with {@code p_adjusted} and {@code rejected} appended. */
  public Dataset<Row> table() {
    return table("results", "");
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
