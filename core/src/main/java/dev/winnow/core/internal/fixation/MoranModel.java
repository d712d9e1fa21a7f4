package dev.winnow.core.internal.fixation;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.fixation.SimulatedFixation;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.exec.Tasks;
import java.io.Serializable;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.BetaDistribution;

/**
 * Populations that follow the {@link Rules} step by step, until the mutant is lost or has taken
 * over.
 */
final class MoranModel implements Serializable {
  /** About how many steps a task takes, where the replicates allow. */
  private static final double TASK_STEPS = 5e7;

  private static final int MOST_TASKS = 10_000;

  private final int size;
  private final int mutant;
  private final double frequency;
  private final double recombination;
  private final long seed;
  private final long replicates;

  /** By female and male, the chance of an offspring; and by type, the chance to give way to it. */
  private final double[][] fertility = new double[Rules.TYPES][Rules.TYPES];

  private final double[] yielding = new double[Rules.TYPES];

  MoranModel(FixationOptions options) {
    size = requireNonNull(options.population);
    replicates = requireNonNull(options.replicates);
    mutant = Rules.mutantBit(options);
    frequency = options.frequency;
    seed = options.seed;
    double s = options.sigma / size;
    recombination = options.recombination.strong() ? 0.5 : options.recombination.coefficient() * s;
    for (int type = 0; type < Rules.TYPES; type++) {
      yielding[type] = 1 - Rules.resistance(type, options.trait) * s;
      for (int male = 0; male < Rules.TYPES; male++)
        fertility[type][male] = 1 - Rules.failure(type, male) * options.preferenceStrength * s / 2;
    }
  }

  /**
   * Each replicate has a random stream of its own, so their division into tasks changes nothing.
   */
  SimulatedFixation simulate(Tasks tasks, double alpha) {
    double steps = size * Math.log(size + 1.0);
    long wanted = (long) Math.ceil(replicates * steps / TASK_STEPS);
    int count = (int) Math.min(replicates, Math.min(MOST_TASKS, wanted));
    long fixed =
        tasks.map(tasks.share(this), count, (model, task) -> model.fixedIn(task, count)).stream()
            .mapToLong(own -> own)
            .sum();
    double lost = (double) (replicates - fixed);
    double lower =
        fixed == 0
            ? 0
            : BetaDistribution.of((double) fixed, lost + 1).inverseCumulativeProbability(alpha / 2);
    double upper =
        lost == 0
            ? 1
            : BetaDistribution.of(fixed + 1.0, lost).inverseSurvivalProbability(alpha / 2);
    return new SimulatedFixation(
        size, replicates, fixed, (double) size * fixed / replicates, size * lower, size * upper);
  }

  long fixedIn(int task, int tasks) {
    long fixed = 0;
    for (long replicate = task; replicate < replicates; replicate += tasks)
      fixed += takesOver(RandomStreams.of(seed, replicate)) ? 1 : 0;
    return fixed;
  }

  private boolean takesOver(UniformRandomProvider random) {
    int[] counts = new int[Rules.TYPES];
    int other = Rules.TYPES - 1 - mutant;
    // Rounded at random, so that the mean is the frequency.
    counts[other] = (int) Math.min(size, frequency * size + random.nextDouble());
    counts[0] = size - counts[other];
    int first = draw(counts, random);
    counts[first]--;
    counts[first | mutant]++;
    while (true) {
      int mutants = counts[mutant] + counts[mutant | other];
      if (mutants == 0 || mutants == size) return mutants == size;
      step(counts, random);
    }
  }

  private void step(int[] counts, UniformRandomProvider random) {
    int female = draw(counts, random);
    int male = draw(counts, random);
    int replaced = draw(counts, random);
    int offspring = random.nextBoolean() ? female : male;
    // Only parents that differ at both loci have recombinants of another type.
    if ((female ^ male) == Rules.TYPES - 1 && random.nextDouble() < recombination)
      offspring ^= Rules.PREFERENCE;
    int born = random.nextDouble() < fertility[female][male] * yielding[replaced] ? 1 : 0;
    counts[replaced] -= born;
    counts[offspring] += born;
  }

  /** The type of an individual drawn at random. */
  private int draw(int[] counts, UniformRandomProvider random) {
    int place = random.nextInt(size);
    int type = 0;
    // The sign bit counts the types that end at or before the place, without a branch.
    for (int before = 0, end = 0; before < Rules.TYPES - 1; before++) {
      end += counts[before];
      type += (end - 1 - place) >>> 31;
    }
    return type;
  }
}
