package dev.winnow.spark.discrete;

import dev.winnow.spark.Result;
import dev.winnow.spark.internal.discrete.DiscreteFacts;
import dev.winnow.spark.internal.job.Outcome;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The result of a {@link DiscreteJob}. */
public final class DiscreteResult extends Result<DiscreteSummary> {
  DiscreteResult(Outcome<DiscreteFacts> outcome) {
    super(outcome, new DiscreteSummary(outcome));
  }

  /**
   * Every row of the input, in order, with {@code p_value}, {@code rejected} and, where the method
   * has it, {@code p_adjusted}.
   */
  public Dataset<Row> table() {
    return table("results", "");
  }

  /**
   * Each group's summary.
   *
   * @throws IllegalStateException if the job was run without {@link DiscreteJob#by}
   */
  public Dataset<Row> groups() {
    return table("groups", "by(...)");
  }

  /**
   * The columns {@code k} and {@code critical_value}, after any group's labels.
   *
   * @throws IllegalStateException if the job was run without {@link DiscreteJob#criticalValues}
   */
  public Dataset<Row> criticalValues() {
    return table("critical_values", "criticalValues(true)");
  }
}
