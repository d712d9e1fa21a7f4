package dev.winnow.core.posthoc;

import dev.winnow.core.internal.text.Wording;

/** The regions that are made from leaves of consecutive tests. */
public enum RegionFamily {
  /** The leaves and a binary tree above them, whose left children take the odd leaf. */
  TREE,
  /** The leaves alone. */
  PARTITION;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
