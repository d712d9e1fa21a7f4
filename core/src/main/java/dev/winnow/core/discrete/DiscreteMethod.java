package dev.winnow.core.discrete;

import dev.winnow.core.internal.text.Wording;

/**
 * A multiple-testing procedure for discrete tests.
 *
 * <p>F<sub>i</sub> is the null distribution function of the i-th p-value. The heterogeneous
 * procedures are those of Döhler, Durand and Roquain (2018), chapter 3 of Durand's thesis, and
 * agree with the R package DiscreteFDR.
 */
public enum DiscreteMethod {
  /**
   * Adaptive heterogeneous step-up (3.3.7). Rejects all that {@link #HSU} does. No adjusted
   * p-values.
   */
  AHSU,
  /** Adaptive heterogeneous step-down (3.3.8). Rejects all that {@link #HSD} does. */
  AHSD,
  /** Heterogeneous step-up (3.3.5). No adjusted p-values. */
  HSU,
  /** Heterogeneous step-down (3.3.6). */
  HSD,
  /** Heterogeneous Blanchard-Roquain step-up (3.A.2); λ is α by default. */
  HBR,
  /** BH at the highest level that Theorem 3.4.1 allows (3.A.1). No adjusted p-values. */
  RBH,
  /** Heyse's step-up on the mean of the F<sub>i</sub> (3.3.3). Has no proven guarantee. */
  HEYSE,
  /** Discrete Benjamini-Yekutieli: Heyse's rule at α/(1 + 1/2 + … + 1/m), for any dependence. */
  DBY,
  /** The discrete Benjamini-Liu step-down of Heller and Gur (2011). */
  DBL,
  /**
   * Tarone's Bonferroni procedure, which discounts tests that cannot be rejected. No adjusted
   * p-values.
   */
  TARONE,
  /** Gilbert's (2005) BH on the tests that {@link #TARONE} counts. No adjusted p-values. */
  GILBERT,
  /**
   * {@link #HSU} for Storey's estimate of the number of nulls (3.D). Has no proven guarantee, and
   * no adjusted p-values.
   */
  PLUGIN_HSU,
  /** BH on p-values that a seeded random draw makes uniform (1.2.11). */
  RANDOMIZED_BH,
  /** Plain Benjamini-Hochberg, which ignores the discreteness. */
  BH;

  /** The name on the command line. */
  @Override
  public String toString() {
    return Wording.of(this);
  }
}
