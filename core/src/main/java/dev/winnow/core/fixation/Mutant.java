package dev.winnow.core.fixation;

import dev.winnow.core.internal.text.Wording;

/** The locus at which the single mutant arises. */
public enum Mutant {
  /** T₂, the trait that choosy females prefer. */
  TRAIT,
  /** P₂, the preference for that trait. */
  PREFERENCE;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
