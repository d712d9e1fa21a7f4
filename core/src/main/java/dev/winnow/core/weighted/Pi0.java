package dev.winnow.core.weighted;

import dev.winnow.core.internal.text.Wording;

/** How each group's share of true nulls is estimated. */
public enum Pi0 {
  /** Storey's estimate at λ = 0.5 (Durand 2018, 2.2.3), cut at 1. */
  STOREY,
  /** Taken to be 1, as in IHW. */
  ONE;

  /** The name on the command line. */
  @Override
  public String toString() {
    return Wording.of(this);
  }
}
