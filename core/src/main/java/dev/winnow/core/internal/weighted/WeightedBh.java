package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.PKey;
import java.io.Serializable;
import java.util.Arrays;

/**
 * BH on p/w, for a weight for each group and fold. It finds only the threshold, by counting on ever
 * finer grids of ranks, so the groups need not be merged.
 */
final class WeightedBh implements Serializable {
  private static final int GRID = 1 << 14;

  private final double[][] weights;
  private final double alpha;
  private final double ceiling;
  private final long m;

  /** Nothing above the ceiling is rejected. */
  WeightedBh(double[][] weights, double alpha, double ceiling, long m) {
    this.weights = weights;
    this.alpha = alpha;
    this.ceiling = ceiling;
    this.m = m;
  }

  private boolean passes(double key, double weight, long rank) {
    return key <= ceiling && PKey.times(PKey.over(key, weight), (double) m / rank) <= alpha;
  }

  /** The least rank at which a p-value passes; above m if there is none. */
  private long neededRank(double key, double weight) {
    if (!passes(key, weight, m)) return m + 1;
    long rank = key < 0 ? 1 : Math.max(1, (long) (key / weight * m / alpha) - 1);
    while (!passes(key, weight, rank)) rank++;
    return rank;
  }

  long rejections(SortedGroups grouped) {
    return search(grouped, 0, m);
  }

  /** The highest rank in (low, high] at which as many p-values pass; 0 if there is none. */
  private long search(SortedGroups grouped, long low, long high) {
    long step = (high - low + GRID - 1) / GRID;
    int cells = (int) ((high - low + step - 1) / step);
    SortedGroups.RunVisitor<long[]> count =
        (counts, g, run) -> {
          double[] byFold = weights[g];
          double most = Arrays.stream(byFold).max().orElseThrow();
          for (int i = 0; i < run.keys.length && passes(run.keys[i], most, high); i++) {
            long rank =
                neededRank(run.keys[i], byFold[SortedGroups.foldOf(run, i) % byFold.length]);
            if (rank <= high) counts[(int) (Math.max(0, rank - low - 1) / step)]++;
          }
        };
    long[] passing = grouped.visit(() -> new long[cells], count).reduce(part -> part, Vectors::add);
    for (int cell = 1; cell < cells; cell++) passing[cell] += passing[cell - 1];
    for (int cell = cells - 1; cell >= 0; cell--) {
      long bottom = low + cell * step;
      long top = Math.min(high, bottom + step);
      if (passing[cell] >= top) return top;
      long found = passing[cell] > bottom ? search(grouped, bottom, passing[cell]) : 0;
      if (found > 0) return found;
    }
    return 0;
  }

  /** The largest rejected key of each group and fold. */
  double[][] cutoffs(SortedGroups grouped) {
    long rank = Math.max(1, rejections(grouped));
    double[][] cutoffs = new double[weights.length][];
    Arrays.setAll(
        cutoffs, g -> Arrays.stream(weights[g]).map(weight -> cutoff(weight, rank)).toArray());
    return cutoffs;
  }

  /** The largest key that passes. */
  private double cutoff(double weight, long rank) {
    if (weight == 0) return PKey.ZERO;
    double key = Math.min(ceiling, PKey.times(alpha * rank / m, weight));
    while (!passes(key, weight, rank)) key = Math.nextDown(key);
    for (int ulps = 0; ulps < 8 && passes(Math.nextUp(key), weight, rank); ulps++)
      key = Math.nextUp(key);
    return key;
  }
}
