package dev.winnow.core.hierarchy;

import dev.winnow.core.internal.text.Wording;

/** How a group gets its p-value from the n of its members. */
public enum Combination {
  /** The least n·p<sub>k</sub>/k. Valid for independent or positively dependent members. */
  SIMES,

  /** n times the least. Valid under any dependence. */
  BONFERRONI;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
