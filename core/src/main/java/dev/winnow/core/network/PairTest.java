package dev.winnow.core.network;

import dev.winnow.core.internal.text.Wording;

/** A way to choose a network's edges from their scores. */
public enum PairTest {
  /** The noisy stochastic block model, for scores that are independent given the graph. */
  NSBM,
  /** Benjamini and Hochberg's procedure on the pairs' p-values, which also suits correlations. */
  BH;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
