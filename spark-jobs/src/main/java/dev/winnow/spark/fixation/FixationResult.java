package dev.winnow.spark.fixation;

import dev.winnow.spark.Result;
import dev.winnow.spark.internal.fixation.FixationFacts;
import dev.winnow.spark.internal.job.Outcome;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The result of a {@link FixationJob}. */
public final class FixationResult extends Result<FixationSummary> {
  FixationResult(Outcome<FixationFacts> outcome) {
    super(outcome, new FixationSummary(outcome));
  }

  /**
   * A row for each {@code order} from 0 up, with its {@code coefficient} and exact {@code
   * polynomial}.
   */
  public Dataset<Row> series() {
    return table("series", "");
  }

  /** One row, with the simulation's value and interval beside the series. */
  public Dataset<Row> simulation() {
    return table("simulation", "population()");
  }
}
