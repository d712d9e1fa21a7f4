package dev.winnow.core.cluster;

import dev.winnow.core.internal.text.Wording;

/** The law of each cluster. */
public enum MixtureFamily {
  /** Normal. */
  GAUSSIAN,
  /** Student's t, with given degrees of freedom, which outliers disturb less. */
  STUDENT,
  /** The better of the two by BIC, with Student's degrees of freedom estimated. */
  AUTO;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
