package dev.winnow.core.internal.fixation;

import dev.winnow.core.fixation.Mutant;
import dev.winnow.core.fixation.TraitEffect;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.MethodOptions;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import dev.winnow.core.internal.text.Wording;
import org.jspecify.annotations.Nullable;

/** The options of {@code fixation}. */
public final class FixationOptions extends MethodOptions<FixationOptions> {
  private static final int HIGHEST_ORDER = 20;
  private static final long USUAL_REPLICATES = 1_000_000;
  private static final long MOST_REPLICATES = 1_000_000_000_000L;

  /** Up to this, no term of the highest order overflows. */
  private static final double LARGEST = 1e6;

  @Option(label = "LOCUS", help = "Where the single mutant arises: {choices}. Default: {default}.")
  public Mutant mutant = Mutant.TRAIT;

  @Option(
      label = "EFFECT",
      help = "The preferred trait's effect on survival: {choices}. Default: {default}.")
  public TraitEffect trait = TraitEffect.COSTLY;

  @Option(
      label = "R",
      help =
          "The rate of recombination over that of selection; or strong, for unlinked loci. Default:"
              + " {default}.")
  public Recombination recombination = Recombination.of(1);

  @Option(
      label = "A",
      help =
          "The strength of sexual selection over that of selection by survival. Default:"
              + " {default}.")
  public double preferenceStrength = 1;

  @Option(
      label = "X",
      help =
          "The frequency of the preference, for a mutant trait; of the trait, for a mutant"
              + " preference. Default: {default}.")
  public double frequency = 0.5;

  @Option(
      label = "S",
      help = "The selection coefficient times the population's size. Default: {default}.")
  public double sigma = 0.1;

  @Option(
      label = "K",
      help = "The highest power of sigma, up to " + HIGHEST_ORDER + ". Default: {default}.")
  public int order = 3;

  @Option(label = "N", help = "Also simulates populations of this size.")
  public @Nullable Integer population;

  @Option(
      label = "B",
      help = "The number of simulated populations. Default: " + USUAL_REPLICATES + ".")
  public @Nullable Long replicates;

  @Override
  protected void fillDefaults() {
    if (population != null && replicates == null) replicates = USUAL_REPLICATES;
  }

  @Override
  protected void check(Objections objections) {
    super.check(objections);
    requireUpTo("--sigma", sigma, LARGEST);
    requireUpTo("--preference-strength", preferenceStrength, LARGEST);
    requireUpTo("--frequency", frequency, 1);
    Checks.require(
        recombination.coefficient() >= 0 && recombination.coefficient() <= LARGEST,
        "--recombination is %s. Give a number from 0 to %s, or strong.",
        recombination,
        Wording.plain(LARGEST));
    Checks.require(
        order >= 0 && order <= HIGHEST_ORDER,
        "--order is %s. Give a whole number from 0 to %s.",
        order,
        HIGHEST_ORDER);
    if (replicates != null) {
      Checks.require(
          population != null,
          "--replicates is for a simulation. Give --population too, or leave it out.");
      Checks.require(
          replicates >= 1 && replicates <= MOST_REPLICATES,
          "--replicates is %s. Give a whole number from 1 to 1e12.",
          replicates);
    }
    if (population != null) checkRates(population);
  }

  /**
   * The chances in a step of the model must be at most 1, and that of recombination at most a half.
   */
  private void checkRates(int size) {
    Checks.atLeast("--population", size, 2);
    double largest = Math.max(1, Math.max(preferenceStrength, 2 * recombination.coefficient()));
    // A product such as 0.07 times 100 is rounded to just above its whole number.
    double least = Math.ceil(sigma * largest * (1 - 1e-15));
    Checks.require(
        size >= least,
        "--population is %s, too small for rates of this size: it must be at least sigma times each"
            + " of 1, A and 2R, which is %s here. Give a larger one, or a smaller --sigma.",
        size,
        Wording.plain(least));
  }

  private static void requireUpTo(String option, double value, double most) {
    Checks.require(
        value >= 0 && value <= most,
        "%s is %s. Give a number from 0 to %s.",
        option,
        Wording.plain(value),
        Wording.plain(most));
  }
}
