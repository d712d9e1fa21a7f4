package dev.winnow.core.internal.fixation;

import dev.winnow.core.fixation.Mutant;
import dev.winnow.core.fixation.TraitEffect;

/**
 * The rules of the population model (thesis, D.2), which the series and the simulation share.
 *
 * <p>An individual's type has a bit for each locus. A step draws a female, a male and a third
 * individual, whom their offspring replaces unless the mating fails or the third resists.
 */
final class Rules {
  static final int TYPES = 4;
  static final int PREFERENCE = 1;
  static final int TRAIT = 2;

  private Rules() {}

  /** The bit of the mutant's locus. */
  static int mutantBit(FixationOptions options) {
    return options.mutant == Mutant.TRAIT ? TRAIT : PREFERENCE;
  }

  /** The chance that a mating fails, in units of Aσ/2N. */
  static int failure(int female, int male) {
    if ((female & PREFERENCE) == 0) return 1;
    return (male & TRAIT) == 0 ? 2 : 0;
  }

  /** The chance that an individual resists its replacement, in units of σ/N. */
  static int resistance(int type, TraitEffect trait) {
    return ((type & TRAIT) != 0) == (trait == TraitEffect.BENEFICIAL) ? 1 : 0;
  }
}
