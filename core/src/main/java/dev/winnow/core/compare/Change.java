package dev.winnow.core.compare;

import dev.winnow.core.internal.text.Wording;

/** What became of a finding of either run. */
public enum Change {
  /** Rejected in both. */
  KEPT,
  /** Tested in the old run, and rejected only in the new. */
  GAINED,
  /** Rejected in the old run, and only tested in the new. That does not show it to be false. */
  LOST,
  /** Rejected in the new run, and absent or untested in the old. */
  ADDED,
  /** Rejected in the old run, and absent or untested in the new. */
  REMOVED;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
