package dev.winnow.core.internal.cluster;

import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.internal.cluster.Em.EmState;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.KMeans;
import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** The best fit that was found with some number of clusters of some form. */
final class Candidate implements Serializable {
  private static final int TRIAL_CYCLES = 5;
  private static final int FINALISTS = 2;
  private static final int SEEDING_ROWS = 2000;
  static final int MAX_CYCLES = 500;
  static final double TOLERANCE = 1e-6;

  final Em em;
  final EmState state;
  final boolean collapsed;

  /** The log-likelihood less the penalty of BIC. */
  final double criterion;

  private Candidate(Em em, EmState state, int rows) {
    this.em = em;
    this.state = state;
    collapsed = em.isCollapsed(state.model, rows);
    criterion = state.logLikelihood - em.parameters(clusters()) * Math.log(rows) / 2;
  }

  int clusters() {
    return state.model.count();
  }

  static Candidate best(Stream<Candidate> candidates) {
    return candidates.min(Candidate::compare).orElseThrow();
  }

  /** Puts the better fit first. */
  private static int compare(Candidate one, Candidate other) {
    return one.collapsed != other.collapsed
        ? Boolean.compare(one.collapsed, other.collapsed)
        : Double.compare(other.criterion, one.criterion);
  }

  /** Gives each start a short run, and the best starts a full one. */
  static Candidate search(
      Points sample, double[] sds, CovarianceForm form, int clusters, ClusterOptions options) {
    Em em = new Em(form, sds);
    Partitioned<Points> data = Partitioned.of(List.of(sample));
    Points tame = UsableFeatures.withoutWildRows(sample);
    int rows = sample.size();
    double tolerance = TOLERANCE * Math.max(1, rows / 100.0);
    List<Candidate> trials = new ArrayList<>();
    for (int number = 0; number < (clusters == 1 ? 1 : options.restarts); number++) {
      Components start = start(em, tame, sds, clusters, number, options);
      trials.add(new Candidate(em, em.climb(data, start, TRIAL_CYCLES, tolerance), rows));
    }
    return best(
        trials.stream()
            .sorted(Candidate::compare)
            .limit(FINALISTS)
            .map(trial -> em.climb(data, trial.state.model, MAX_CYCLES, tolerance))
            .map(state -> new Candidate(em, state, rows)));
  }

  /**
   * Starts take turns: k-means++ on standardised features, k-means++ on the raw ones, and random
   * labels, which find clusters that differ in shape.
   */
  private static Components start(
      Em em, Points sample, double[] sds, int clusters, int number, ClusterOptions options) {
    UniformRandomProvider random = RandomStreams.of(options.seed, (long) number << 16 | clusters);
    Points seeding = sample;
    if (sample.size() > SEEDING_ROWS)
      seeding = sample.rows(random.ints(SEEDING_ROWS, 0, sample.size()).toArray());
    double[][] rows = Vectors.transpose(seeding.columns);
    int[] labels =
        switch (number % 3) {
          case 0 -> new KMeans(standardised(rows, sds), clusters, random).labels;
          case 1 -> new KMeans(rows, clusters, random).labels;
          default -> random.ints(rows.length, 0, clusters).toArray();
        };
    return em.start(rows, labels, clusters, options.freedom());
  }

  private static double[][] standardised(double[][] rows, double[] sds) {
    double[][] scaled = new double[rows.length][sds.length];
    for (int i = 0; i < rows.length; i++) {
      for (int f = 0; f < sds.length; f++) scaled[i][f] = rows[i][f] / sds[f];
    }
    return scaled;
  }
}
