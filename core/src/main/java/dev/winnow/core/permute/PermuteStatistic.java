package dev.winnow.core.permute;

import dev.winnow.core.internal.text.Wording;

/**
 * How each feature is tested. Of two groups, it is the one with the larger label less the other.
 */
public enum PermuteStatistic {
  /** Two groups: Welch's t, with Satterthwaite's degrees of freedom. */
  WELCH,
  /** Two groups: Student's t, with a pooled variance. */
  STUDENT,
  /**
   * Two groups: Mann and Whitney's U, by the normal law with corrections for ties and continuity.
   */
  WILCOXON,
  /** A number: the t of Pearson's correlation, on n − 2 degrees of freedom. */
  PEARSON,
  /**
   * No design: the t of a mean of 0, as for paired differences. Signs are flipped in place of a
   * shuffle.
   */
  ONE_SAMPLE;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
