package dev.winnow.core.internal.pvalue;

import java.io.Serializable;

/** The outcome of a {@link FamilyProcedure} on one family. */
public final class FamilyFit implements Serializable {
  public final FamilyStats stats;
  public final long rejected;

  /** The largest rejected key. */
  public final double threshold;

  /** The share of nulls that the method used, or else Storey's, cut at 1; NaN if unknown. */
  public final double pi0;

  /** Whether an adaptive method could not estimate the share of nulls from these p-values. */
  public final boolean pi0Unknown;

  /** Whether the family has weights and all are 0, so that it has no result. */
  public final boolean weightless;

  public FamilyFit(
      FamilyStats stats, Decision decision, double pi0, boolean pi0Unknown, boolean weightless) {
    this.stats = stats;
    this.rejected = decision.rejected;
    this.threshold = decision.threshold;
    this.pi0 = pi0;
    this.pi0Unknown = pi0Unknown;
    this.weightless = weightless;
  }
}
