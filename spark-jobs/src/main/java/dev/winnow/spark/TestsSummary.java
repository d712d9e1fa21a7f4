package dev.winnow.spark;

import dev.winnow.spark.internal.job.Outcome;
import java.util.OptionalDouble;

/** The summary of a job that decides on each row of a table of tests. */
public class TestsSummary extends Summary {
  /** For Winnow's own jobs. */
  protected TestsSummary(Outcome outcome) {
    super(outcome);
  }

  /** All rows of the input: those tested, missing and skipped. */
  public final long rows() {
    return count("rows");
  }

  /** The number of tests, m. */
  public final long tested() {
    return count("tested");
  }

  /** The rows without a value to test. */
  public final long missing() {
    return count("missing");
  }

  /** The rows outside {@code where}, and those of a model's covariates. */
  public final long skipped() {
    return count("skipped");
  }

  /** The number of discoveries. */
  public final long rejected() {
    return count("rejected");
  }

  /** The number of discoveries that plain BH makes at the same level. */
  public final long rejectedByBh() {
    return count("rejected_by_bh");
  }

  /** The largest rejected p-value, 0 if there is none. Empty where each group has its own. */
  public final OptionalDouble threshold() {
    return number("threshold");
  }
}
