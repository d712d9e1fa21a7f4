package dev.winnow.core.compare;

import dev.winnow.core.internal.text.Wording;

/** The changes that fail a comparison. */
public enum FailOn {
  /** A lost or removed finding. */
  LOST,
  /** A gained or added one. */
  GAINED,
  /** Either. */
  ANY;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
