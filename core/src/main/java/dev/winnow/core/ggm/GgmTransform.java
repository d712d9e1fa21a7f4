package dev.winnow.core.ggm;

import dev.winnow.core.internal.text.Wording;

/** What is done to the variables before they are scored. */
public enum GgmTransform {
  /**
   * Nothing if they pass for normal; {@link #COUNTS} for counts of 20 variables or more; otherwise
   * {@link #NORMAL_SCORES}.
   */
  AUTO,
  /** Nothing. */
  NONE,
  /**
   * Each value becomes Blom's normal score of its rank, Φ⁻¹((r − 3/8) / (n + 1/4)). Ties share the
   * mean of their scores.
   */
  NORMAL_SCORES,
  /**
   * Each sample is divided by its median-of-ratios size factor (Anders and Huber 2010), refined so
   * that the division does not join the variables, and then normal scores are taken.
   */
  COUNTS;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
