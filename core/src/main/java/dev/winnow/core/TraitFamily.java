package dev.winnow.core;

import dev.winnow.core.internal.text.Wording;

/** What one family is, where there are many traits. */
public enum TraitFamily {
  /** All tests of all traits. The error rate is over the pairs of a test and a trait. */
  POOLED,

  /** Each trait by itself. The error rate holds within each, and not over all. */
  TRAIT;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
