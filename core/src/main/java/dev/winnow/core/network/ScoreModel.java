package dev.winnow.core.network;

import dev.winnow.core.internal.text.Wording;

/** The laws of the scores of edges, which may differ for each pair of blocks. */
public enum ScoreModel {
  /**
   * For each pair of blocks, the better of the next two by BIC. For p-values, {@link
   * #EQUAL_VARIANCE}.
   */
  AUTO,
  /** Normal, with the variance of the null. */
  EQUAL_VARIANCE,
  /** Normal, with any variance. It also fits edges of both signs. */
  FREE_VARIANCE,
  /** Gamma, against an exponential null, for positive scores. */
  GAMMA;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
