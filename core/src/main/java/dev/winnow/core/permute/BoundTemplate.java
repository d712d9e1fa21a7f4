package dev.winnow.core.permute;

import dev.winnow.core.internal.text.Wording;

/**
 * The shape of the thresholds t<sub>1</sub>, …, t<sub>K</sub> that one number λ gives for m tests.
 */
public enum BoundTemplate {
  /** t<sub>k</sub> = λk/m, as in Simes' inequality. Better on short lists. */
  LINEAR,
  /** The λ quantile of the k-th smallest of m uniform values. Better on long lists. */
  BETA;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
