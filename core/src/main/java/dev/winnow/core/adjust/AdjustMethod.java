package dev.winnow.core.adjust;

import dev.winnow.core.internal.text.Wording;

/** A multiple-testing procedure for m p-values. Below, k is a p-value's rank from the smallest. */
public enum AdjustMethod {
  /** Benjamini and Hochberg (1995): step-up on αk/m. Agrees with R's {@code p.adjust}. */
  BH,
  /** Benjamini and Yekutieli (2001): BH at α/(1 + 1/2 + … + 1/m), for any dependence. */
  BY,
  /**
   * Benjamini, Krieger and Yekutieli (2006): BH at α/(1 + α), then again with m less its
   * rejections. The adjusted values hold for the chosen α only.
   */
  BKY,
  /**
   * Storey's step-up on αk/m₀, with m₀ = (1 + #{p &gt; λ})/(1 − λ), not cut at m; λ is 0.5 by
   * default.
   */
  STOREY,
  /**
   * Storey and Tibshirani (2003): BH times the smoothed share of nulls. Agrees with the qvalue
   * package.
   */
  QVALUE,
  /** Gavrilov, Benjamini and Sarkar (2009): step-down on αk/(m + 1 − k(1 − α)). */
  GBS,
  /**
   * Blanchard and Roquain (2009): step-up on min(λ, (1 − λ)αk/(m − k + 1)); λ is α by default. It
   * has no adjusted p-values.
   */
  BR,
  /** Benjamini and Liu (1999): step-down on 1 − (1 − min(1, αm/(m − k + 1)))^(1/(m − k + 1)). */
  BL,
  /** Compares every p-value with α/m. */
  BONFERRONI,
  /** Compares every p-value with 1 − (1 − α)^(1/m). */
  SIDAK,
  /** Holm (1979): step-down on α/(m − k + 1). */
  HOLM,
  /** Hochberg (1988): step-up on α/(m − k + 1). */
  HOCHBERG,
  /** Hommel (1988): closed testing with Simes tests. */
  HOMMEL;

  /** The name on the command line. */
  @Override
  public String toString() {
    return Wording.of(this);
  }
}
