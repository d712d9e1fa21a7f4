package dev.winnow.core.fixation;

import dev.winnow.core.internal.text.Wording;

/** What the preferred trait does to its bearer's survival. */
public enum TraitEffect {
  /** Its bearers are replaced more readily than the others. */
  COSTLY,
  /** The others are replaced more readily. */
  BENEFICIAL;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
