package dev.winnow.benchmarks;

import dev.winnow.core.fixation.Fixation;
import dev.winnow.core.fixation.FixationChance;
import dev.winnow.core.fixation.Mutant;
import dev.winnow.core.fixation.SimulatedFixation;
import dev.winnow.core.fixation.TraitEffect;
import dev.winnow.core.internal.text.Wording;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;

/** How far the series of {@code fixation} can be trusted, by the simulation of the model itself. */
final class FixationStudy {
  private static final int POPULATION = 100;

  private FixationStudy() {}

  static void run() {
    Bench.header(
        List.of("Mutant", "Trait", "R", "σ", "Series", "Warns", "Simulated", "95% interval"));
    Fixation usual =
        Fixation.withDefaults().preferenceStrength(3).frequency(0.8).population(POPULATION);
    long seed = 0;
    for (Mutant mutant : Mutant.values()) {
      for (TraitEffect trait : TraitEffect.values()) {
        for (boolean strong : new boolean[] {false, true}) {
          Fixation model =
              (strong ? usual.strongRecombination() : usual).mutant(mutant).trait(trait);
          row(model.seed(++seed), mutant, trait, strong ? "strong" : "1", 0.3);
        }
      }
    }
    for (double sigma : new double[] {1, 2, 5})
      row(
          usual.trait(TraitEffect.BENEFICIAL).seed(++seed),
          Mutant.TRAIT,
          TraitEffect.BENEFICIAL,
          "1",
          sigma);
    warnings();
  }

  private static void row(
      Fixation model, Mutant mutant, TraitEffect trait, String recombination, double sigma) {
    FixationChance chance = model.sigma(sigma).run();
    SimulatedFixation found = chance.simulation().orElseThrow();
    Bench.row(
        mutant,
        trait,
        recombination,
        sigma,
        Bench.fixed(chance.scaledProbability(), 3),
        chance.guaranteeInDoubt() ? "yes" : "no",
        Bench.fixed(found.scaledProbability(), 3),
        Bench.fixed(found.lower(), 3) + " to " + Bench.fixed(found.upper(), 3));
  }

  /** Random parameters and orders up to 5, beside the series of order 8 where that has settled. */
  private static void warnings() {
    DoubleSummaryStatistics silent = new DoubleSummaryStatistics();
    DoubleSummaryStatistics warned = new DoubleSummaryStatistics();
    SplittableRandom random = new SplittableRandom(1);
    for (int draw = 0; draw < 300; draw++) {
      Fixation model =
          Fixation.withDefaults()
              .mutant(random.nextInt(2) == 0 ? Mutant.TRAIT : Mutant.PREFERENCE)
              .trait(random.nextInt(2) == 0 ? TraitEffect.COSTLY : TraitEffect.BENEFICIAL)
              .preferenceStrength(random.nextDouble(10))
              .recombination(Math.pow(10, random.nextDouble(-1, 1.5)))
              .frequency(random.nextDouble())
              .sigma(Math.pow(10, random.nextDouble(-1, 0.3)));
      FixationChance brief = model.order(random.nextInt(1, 6)).run();
      FixationChance longer = model.order(8).run();
      if (longer.guaranteeInDoubt()) continue;
      (brief.guaranteeInDoubt() ? warned : silent)
          .accept(Math.abs(brief.scaledProbability() / longer.scaledProbability() - 1));
    }
    System.out.println(
        Wording.format(
            "%nWithout a warning: %s runs, off by at most %.2f%%. With one: %s, off by %.1f%% on"
                + " average.",
            silent.getCount(),
            100 * silent.getMax(),
            warned.getCount(),
            100 * warned.getAverage()));
  }
}
