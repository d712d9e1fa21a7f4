package dev.winnow.core.discrete;

import dev.winnow.core.internal.text.Wording;

/** An exact test on counts. */
public enum DiscreteTest {
  /** Fisher's test of the table with rows (A, B) and (C, D). */
  FISHER,
  /** Fisher's test of each row (X, Y) against the family's column totals less that row. */
  FISHER_VS_REST,
  /** The binomial test of a probability of success. */
  BINOMIAL,
  /** The Poisson test of a count against its expectation. */
  POISSON,
  /** P-values from elsewhere, each with the values that it can take under the null. */
  CUSTOM;

  /** The name on the command line. */
  @Override
  public String toString() {
    return Wording.of(this);
  }
}
