package dev.winnow.spark.fixation;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.fixation.Mutant;
import dev.winnow.core.fixation.TraitEffect;
import dev.winnow.core.internal.fixation.FixationOptions;
import dev.winnow.core.internal.fixation.Recombination;
import dev.winnow.core.internal.options.OptionNames;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.fixation.FixationRun;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;

/**
 * The chance that a mutant takes over a population, as in {@link
 * dev.winnow.core.fixation.Fixation}, with the simulation as Spark tasks. Immutable: each option
 * returns a copy.
 */
public final class FixationJob {
  private final FixationOptions options;

  /** The job with its defaults, as {@link dev.winnow.Winnow#fixation} gives it. */
  public FixationJob() {
    this(new FixationOptions());
  }

  private FixationJob(FixationOptions options) {
    this.options = options;
  }

  /** Where the single mutant arises; at the trait by default. */
  public FixationJob mutant(Mutant locus) {
    return with(copy -> copy.mutant = requireNonNull(locus));
  }

  /** The preferred trait's effect on survival; costly by default. */
  public FixationJob trait(TraitEffect effect) {
    return with(copy -> copy.trait = requireNonNull(effect));
  }

  /** R, for a chance of recombination of Rσ/N; 1 by default. */
  public FixationJob recombination(double coefficient) {
    return with(copy -> copy.recombination = Recombination.of(coefficient));
  }

  /** Unlinked loci, in place of {@link #recombination}. */
  public FixationJob strongRecombination() {
    return with(copy -> copy.recombination = Recombination.STRONG);
  }

  /** A, the strength of sexual selection over that of selection by survival; 1 by default. */
  public FixationJob preferenceStrength(double strength) {
    return with(copy -> copy.preferenceStrength = strength);
  }

  /**
   * The frequency of the preference for a mutant trait, and of the trait for a mutant preference;
   * 0.5 by default.
   */
  public FixationJob frequency(double share) {
    return with(copy -> copy.frequency = share);
  }

  /** σ, the selection coefficient times the population's size; 0.1 by default. */
  public FixationJob sigma(double intensity) {
    return with(copy -> copy.sigma = intensity);
  }

  /** The highest power of σ, up to 20; 3 by default. */
  public FixationJob order(int highest) {
    return with(copy -> copy.order = highest);
  }

  /** Also simulates populations of this size; none by default. */
  public FixationJob population(int size) {
    return with(copy -> copy.population = size);
  }

  /** The number of simulated populations; a million by default. */
  public FixationJob replicates(long count) {
    return with(copy -> copy.replicates = count);
  }

  /** The chance that the simulation's interval may miss; 0.05 by default. */
  public FixationJob alpha(double level) {
    return with(copy -> copy.alpha = level);
  }

  /** The simulation's seed; 1 by default. */
  public FixationJob seed(long value) {
    return with(copy -> copy.seed = value);
  }

  /**
   * Whether a σ that is too large for the series throws {@link
   * dev.winnow.core.GuaranteeInDoubtException}; not by default.
   */
  public FixationJob strict(boolean wanted) {
    return with(copy -> copy.strict = wanted);
  }

  /** The ids of the checks that may fail without doubt or a warning; none by default. */
  public FixationJob accept(String... ids) {
    return with(copy -> copy.accept = List.of(ids));
  }

  /**
   * Derives the series, and runs any simulation.
   *
   * @throws dev.winnow.core.InvalidInputException if a parameter is out of range
   */
  public FixationResult run(SparkSession spark) {
    return new FixationResult(
        OptionNames.inJava(
            FixationJob.class,
            () -> FixationRun.COMMAND.run(options, new Engine(spark), null, List.of())));
  }

  private FixationJob with(Consumer<FixationOptions> change) {
    return new FixationJob(options.with(change));
  }
}
