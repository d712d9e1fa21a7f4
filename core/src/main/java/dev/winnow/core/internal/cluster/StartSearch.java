package dev.winnow.core.internal.cluster;

import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.KMeans;
import dev.winnow.core.internal.math.Vectors;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** Searches for the best fit with some number of clusters of some form, from many starts. */
final class StartSearch {
  private static final int TRIAL_CYCLES = 5;
  private static final int FINALISTS = 2;
  private static final int SEEDING_ROWS = 2000;
  private static final int TRIAL_ROWS = 10_000;
  static final int MAX_CYCLES = 500;
  private static final double TOLERANCE = 1e-6;

  private final Points sample;
  private final Points tame;

  /** The rows on which starts are compared. */
  private final Points few;

  private final double[] sds;
  private final int clusters;
  private final ClusterOptions options;

  private final int cycles;

  /** The best starts run for up to so many cycles. */
  StartSearch(Points sample, double[] sds, int clusters, int cycles, ClusterOptions options) {
    this.cycles = cycles;
    this.sample = sample;
    this.sds = sds;
    this.clusters = clusters;
    this.options = options;
    tame = UsableFeatures.withoutWildRows(sample);
    few = few(sample, clusters, options.seed);
  }

  static Points few(Points sample, int clusters, long seed) {
    return sample.thinnedTo(Math.max(TRIAL_ROWS, 20 * clusters * sample.features()), seed);
  }

  /**
   * The best fit of each family that the options allow and the rows do not rule out. Each round has
   * other starts.
   */
  Candidate[] run(CovarianceForm form, int round) {
    Em em = new Em(form, sds);
    List<Components> starts =
        IntStream.range(0, clusters == 1 ? 1 : options.restarts)
            .mapToObj(number -> start(em, round * options.restarts + number, options.freedom()))
            .toList();
    Candidate stated = finish(trials(em, starts));
    if (options.family != MixtureFamily.AUTO) return new Candidate[] {stated};

    // Half of the starts serve again for Student's laws, and so does the normal fit.
    List<Components> heavier =
        Stream.concat(Stream.of(stated.state.model), starts.stream().limit(starts.size() / 2))
            .map(start -> start.withFreedom(Freedom.START))
            .toList();
    List<Candidate> trials = trials(em.fittingFreedom(), heavier);
    double normal = em.step(Partitioned.of(List.of(few)), stated.state.model).logLikelihood;
    if (!stated.collapsed && trials.get(0).state.logLikelihood < normal + gainByChance(em))
      return new Candidate[] {stated};
    Candidate student = finish(trials);
    // Student's fit may owe its gain to a better maximum, and not to its tails.
    Candidate again =
        climb(em, sample, student.state.model.withFreedom(Double.POSITIVE_INFINITY), cycles);
    return new Candidate[] {
      again.criterion > stated.criterion + Candidate.SAME && !again.collapsed ? again : stated,
      student
    };
  }

  /**
   * What a trial must gain on the normal fit. That was not made on the trial's rows, if those are
   * fewer.
   */
  private double gainByChance(Em em) {
    return few == sample ? 1 : 1 + em.parameters(clusters) / 2.0;
  }

  /** A short run from each start, the best first. */
  private List<Candidate> trials(Em em, List<Components> starts) {
    return starts.stream()
        .map(start -> climb(em, few, start, TRIAL_CYCLES))
        .sorted(Candidate::compare)
        .toList();
  }

  private Candidate finish(List<Candidate> trials) {
    List<Candidate> finalists =
        trials.stream()
            .limit(FINALISTS)
            .map(trial -> climb(trial.em, sample, trial.state.model, cycles))
            .toList();
    Candidate best = Candidate.best(finalists.stream());
    best.reachedTwice =
        finalists.stream()
            .allMatch(fit -> Math.abs(fit.criterion - best.criterion) < Candidate.SAME);
    return best;
  }

  static Candidate climb(Em em, Points rows, Components start, int cycles) {
    double tolerance = TOLERANCE * Math.max(1, rows.size() / 100.0);
    return new Candidate(
        em, em.climb(Partitioned.of(List.of(rows)), start, cycles, tolerance), rows.size());
  }

  /**
   * Starts take turns: k-means++ on standardised features, k-means++ on the raw ones, and random
   * labels, which find clusters that differ in shape.
   */
  private Components start(Em em, int number, double freedom) {
    UniformRandomProvider random = RandomStreams.of(options.seed, (long) number << 16 | clusters);
    Points seeding = tame;
    if (tame.size() > SEEDING_ROWS)
      seeding = tame.rows(random.ints(SEEDING_ROWS, 0, tame.size()).toArray());
    double[][] rows = Vectors.transpose(seeding.columns);
    int[] labels =
        switch (number % 3) {
          case 0 -> new KMeans(standardised(rows), clusters, random).labels;
          case 1 -> new KMeans(rows, clusters, random).labels;
          default -> random.ints(rows.length, 0, clusters).toArray();
        };
    return em.start(rows, labels, clusters, freedom);
  }

  private double[][] standardised(double[][] rows) {
    double[][] scaled = new double[rows.length][sds.length];
    for (int i = 0; i < rows.length; i++) {
      for (int f = 0; f < sds.length; f++) scaled[i][f] = rows[i][f] / sds[f];
    }
    return scaled;
  }
}
