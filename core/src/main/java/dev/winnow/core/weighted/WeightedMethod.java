package dev.winnow.core.weighted;

import dev.winnow.core.internal.text.Wording;

/** A way to weight groups of tests, from chapter 2 of Durand's thesis (2018) unless stated. */
public enum WeightedMethod {
  /**
   * Each fold's weights are learnt on the other folds (Ignatiadis and Huber 2021), so they cannot
   * overfit.
   */
  CROSS,
  /** ADDOW (2.4.2): exactly the weights that reject the most. Overfits where signal is weak. */
  ADDOW,
  /**
   * Weighted BH with the weights that are best for each group's least concave majorant. Overfits as
   * ADDOW does.
   */
  ADDOW_LCM,
  /** ADDOW if a pre-test finds signal, and otherwise BH (2.4.2). */
  SADDOW,
  /** Hu, Zhao and Zhou (2010): weights that follow each group's odds of signal. */
  HZZ,
  /**
   * Zhao and Zhang (2014): the best weights at the threshold of ABH or HZZ, whichever rejects more.
   */
  PRO1,
  /** Weighted BH with the weights of {@link #PRO1}. */
  PRO2,
  /** Adaptive BH: one weight for all, the inverse of the share of nulls. */
  ABH;

  /** The name on the command line. */
  @Override
  public String toString() {
    return Wording.of(this);
  }
}
