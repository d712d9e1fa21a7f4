package dev.winnow.core.fixation;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.fixation.FixationOptions;
import dev.winnow.core.internal.fixation.FixationProcedure;
import dev.winnow.core.internal.fixation.Recombination;
import dev.winnow.core.internal.options.OptionNames;
import java.util.List;
import java.util.function.Consumer;

/**
 * The chance that a single mutant takes over a haploid population of size N, in which females with
 * a preference choose males with a trait.
 *
 * <pre>{@code
 * double timesN = Fixation.withDefaults().preferenceStrength(8).sigma(0.2).run().scaledProbability();
 * }</pre>
 *
 * <p>For large N, N times the chance is 1 + c₁σ + c₂σ² + …, where each c is a polynomial with
 * rational coefficients. The model is the Moran model of Durand and Lessard (2016), Theoretical
 * Population Biology 109, 75–87. They sum over ancestral graphs; a recursion on the diffusion's
 * moments gives the same polynomials here, to any order.
 *
 * <p>Instances are immutable: each option returns a copy. A parameter out of range throws {@link
 * dev.winnow.core.InvalidInputException}.
 */
public final class Fixation {
  private final FixationOptions options;

  private Fixation(FixationOptions options) {
    this.options = options;
  }

  /** A costly mutant trait, to the third order, without a simulation. */
  public static Fixation withDefaults() {
    return new Fixation(new FixationOptions());
  }

  /** Where the single mutant arises; at the trait by default. */
  public Fixation mutant(Mutant locus) {
    return with(copy -> copy.mutant = requireNonNull(locus));
  }

  /** The preferred trait's effect on survival; costly by default. */
  public Fixation trait(TraitEffect effect) {
    return with(copy -> copy.trait = requireNonNull(effect));
  }

  /** R, for a chance of recombination of Rσ/N; 1 by default. */
  public Fixation recombination(double coefficient) {
    return with(copy -> copy.recombination = Recombination.of(coefficient));
  }

  /** Unlinked loci, in place of {@link #recombination}. */
  public Fixation strongRecombination() {
    return with(copy -> copy.recombination = Recombination.STRONG);
  }

  /** A, the strength of sexual selection over that of selection by survival; 1 by default. */
  public Fixation preferenceStrength(double strength) {
    return with(copy -> copy.preferenceStrength = strength);
  }

  /**
   * The frequency of the preference for a mutant trait, and of the trait for a mutant preference;
   * 0.5 by default.
   */
  public Fixation frequency(double share) {
    return with(copy -> copy.frequency = share);
  }

  /** σ, the selection coefficient times the population's size; 0.1 by default. */
  public Fixation sigma(double intensity) {
    return with(copy -> copy.sigma = intensity);
  }

  /** The highest power of σ, up to 20; 3 by default. */
  public Fixation order(int highest) {
    return with(copy -> copy.order = highest);
  }

  /** Also simulates populations of this size; none by default. */
  public Fixation population(int size) {
    return with(copy -> copy.population = size);
  }

  /** The number of simulated populations; a million by default. */
  public Fixation replicates(long count) {
    return with(copy -> copy.replicates = count);
  }

  /** The chance that the simulation's interval may miss; 0.05 by default. */
  public Fixation alpha(double level) {
    return with(copy -> copy.alpha = level);
  }

  /** The simulation's seed; 1 by default. */
  public Fixation seed(long value) {
    return with(copy -> copy.seed = value);
  }

  /**
   * Whether a σ that is too large for the series throws {@link
   * dev.winnow.core.GuaranteeInDoubtException}; not by default.
   */
  public Fixation strict(boolean wanted) {
    return with(copy -> copy.strict = wanted);
  }

  /** The ids of the checks that may fail without doubt or a warning; none by default. */
  public Fixation accept(String... ids) {
    return with(copy -> copy.accept = List.of(ids));
  }

  /** Derives the series. Any simulation runs in the common fork-join pool. */
  public FixationChance run() {
    return OptionNames.inJava(
        Fixation.class,
        () -> {
          options.checkOnArrays();
          FixationProcedure procedure = new FixationProcedure(options.resolved());
          Remarks remarks = new Remarks();
          procedure.check(remarks);
          Audit audit = options.conclude(remarks);
          return new FixationChance(procedure, procedure.simulate(Tasks.IN_PARALLEL), audit);
        });
  }

  private Fixation with(Consumer<FixationOptions> change) {
    return new Fixation(options.with(change));
  }
}
