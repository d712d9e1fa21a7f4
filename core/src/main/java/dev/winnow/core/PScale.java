package dev.winnow.core;

import dev.winnow.core.internal.text.Wording;

/** How a number stands for a p-value. The log scales carry values far below a double's range. */
public enum PScale {
  /** The p-value itself, in 0..1. */
  P,
  /** −log10(p), at least 0. */
  NEGLOG10,
  /** log10(p), at most 0. */
  LOG10,
  /** The natural logarithm of p, at most 0. */
  LN,
  /** A standard normal score, tested on both sides. */
  Z;

  /** The name on the command line. */
  @Override
  public String toString() {
    return Wording.of(this);
  }
}
