package dev.winnow.core.internal.cluster;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.math.Hungarian;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.RunningMean;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.io.Serializable;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The corrected level of Marandon and others (2022), algorithm 3. Each replicate is refitted once,
 * from the estimate, for the whole grid of levels.
 */
record Bootstrap(Em em, Components estimate, boolean parametric, double alpha, long seed)
    implements Serializable {
  private static final int LEVELS = 50;
  private static final int REPLICATES_PER_TASK = 10;
  private static final int MAX_CYCLES = 100;
  private static final double TOLERANCE = 2e-3;

  /** A replicate's share of wrong labels, by level. It may be sent to an executor. */
  private interface RatesOf extends Serializable {
    double[] in(Points sample, int replicate);
  }

  /** The largest level up to α at which the plug-in rule's estimated rate is within α, or 0. */
  double correctedLevel(Points sample, int replicates, Tasks tasks) {
    return level(this::ratesOfRefit, sample, replicates, tasks);
  }

  /**
   * Likewise for the selection that another fit makes of the rows themselves, if the refits are
   * taken for the truth in turn.
   */
  double levelFor(Components other, Points sample, int replicates, Tasks tasks) {
    RatesOf rates = (rows, r) -> rates(other, refit(replicate(rows, r)), rows);
    return level(rates, sample, replicates, tasks);
  }

  private double level(RatesOf ofReplicate, Points sample, int replicates, Tasks tasks) {
    double[] rates = new double[LEVELS];
    for (double[] own :
        tasks.mapInBatches(tasks.share(sample), replicates, REPLICATES_PER_TASK, ofReplicate::in))
      Vectors.add(rates, 1.0 / replicates, own);
    for (int k = LEVELS - 1; k >= 0; k--) {
      if (rates[k] <= alpha) return level(k);
    }
    return 0;
  }

  private double level(int k) {
    return k == LEVELS - 1 ? alpha : alpha * (k + 1) / LEVELS;
  }

  private Points replicate(Points sample, int replicate) {
    UniformRandomProvider random = RandomStreams.of(~seed, replicate);
    return parametric
        ? estimate.draw(sample.size(), random)
        : sample.rows(random.ints(sample.size(), 0, sample.size()).toArray());
  }

  private Components refit(Points rows) {
    return em.climb(Partitioned.of(List.of(rows)), estimate, MAX_CYCLES, TOLERANCE).model;
  }

  private double[] ratesOfRefit(Points sample, int replicate) {
    Points rows = replicate(sample, replicate);
    return rates(refit(rows), estimate, rows);
  }

  /** By level, the share of wrong labels that one mixture expects in the selection of another. */
  private double[] rates(Components selecting, Components judging, Points rows) {
    Assignments labels = Assignments.of(EStep.posteriors(selecting, rows));
    double[][] truth = EStep.posteriors(judging, rows);
    int[] order = KeySort.order(labels.errors);
    SortedRun errors = new SortedRun(KeySort.gather(labels.errors, order), new double[0], 0, 0);
    double[] means = RunningMean.means(errors, 0, 0);
    double[][] agreement = new double[truth.length][truth.length];
    double[] rates = new double[LEVELS];
    for (int k = 0, taken = 0; k < LEVELS; k++) {
      for (; taken < order.length && means[taken] <= level(k); taken++) {
        for (int q = 0; q < truth.length; q++)
          agreement[(int) labels.clusters[order[taken]] - 1][q] += truth[q][order[taken]];
      }
      rates[k] = taken == 0 ? 0 : 1 - Hungarian.greatestSum(agreement) / taken;
    }
    return rates;
  }
}
