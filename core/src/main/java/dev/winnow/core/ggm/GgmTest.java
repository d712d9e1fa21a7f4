package dev.winnow.core.ggm;

import dev.winnow.core.internal.text.Wording;

/** A way to choose the edges from their scores. */
public enum GgmTest {
  /** The noisy stochastic block model, which gains power from the graph's structure. */
  NSBM,
  /** Benjamini and Hochberg's procedure on two-sided normal p-values. */
  BH,
  /** Liu's rule: {@link #BH}, and any score of at least 2√(log p). */
  LIU;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
