package dev.winnow.spark;

import dev.winnow.spark.internal.hypotheses.Findings;
import dev.winnow.spark.internal.hypotheses.RowCounts;
import dev.winnow.spark.internal.job.Outcome;
import java.util.OptionalDouble;

/** The summary of a job that decides on each row of a table of tests. */
public class TestsSummary extends Summary {
  private final RowCounts counts;
  private final Findings findings;

  /** For Winnow's own jobs. */
  protected TestsSummary(Outcome<?> outcome, double alpha, RowCounts counts, Findings findings) {
    super(outcome, alpha);
    this.counts = counts;
    this.findings = findings;
  }

  /** All rows of the input: those tested, missing and skipped. */
  public final long rows() {
    return counts.rows();
  }

  /** The number of tests, m. */
  public final long tested() {
    return counts.tested();
  }

  /** The rows without a value to test. */
  public final long missing() {
    return counts.missing();
  }

  /** The rows outside {@code where}, and those of a model's covariates. */
  public final long skipped() {
    return counts.skipped();
  }

  /** The number of discoveries. */
  public final long rejected() {
    return findings.rejected();
  }

  /** The number of discoveries that plain BH makes at the same level. */
  public final long rejectedByBh() {
    return findings.rejectedByBh();
  }

  /** The largest rejected p-value, 0 if there is none. Empty where each group has its own. */
  public final OptionalDouble threshold() {
    return optional(findings.threshold());
  }
}
