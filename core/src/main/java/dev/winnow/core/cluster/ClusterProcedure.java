package dev.winnow.core.cluster;

import dev.winnow.core.internal.text.Wording;

/** A way to select the rows whose labels can be trusted. */
public enum ClusterProcedure {
  /**
   * The one that holds the level best for the size of the data, with its correction applied twice
   * and tried under a richer covariance; and nothing where fewer clusters fit as well.
   */
  AUTO,
  /**
   * The most rows whose mean probability of error is within α. It overshoots where clusters
   * overlap.
   */
  PLUGIN,
  /** The same at a level that is corrected on samples from the fit. */
  PARAMETRIC,
  /** The same at a level that is corrected on resamples of the rows. */
  NONPARAMETRIC,
  /** The rows whose own probability of error is within α. */
  FIXED;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
