package dev.winnow.core.cluster;

import dev.winnow.core.internal.text.Wording;

/** The shapes that clusters may have. */
public enum CovarianceForm {
  /** The best of the others by BIC, unless a richer one fits clearly better or costs little. */
  AUTO,
  /** Any, for each cluster. */
  FULL,
  /** Any, the same for all. */
  TIED,
  /** Along the features' axes. */
  DIAGONAL,
  /** Round, with a size for each cluster. It depends on the features' units. */
  SPHERICAL;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
