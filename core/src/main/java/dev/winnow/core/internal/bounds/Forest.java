package dev.winnow.core.internal.bounds;

import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Nested or disjoint regions with their numbers of tests. A parent is numbered before its children.
 * A test's home is the smallest region that holds it.
 */
public final class Forest extends RegionSet {
  public final int[] parents;

  Forest(int[] parents, long[] sizes) {
    super(sizes);
    this.parents = parents;
  }

  public static Forest none() {
    return of(new int[0], new long[0]);
  }

  /** Takes the number of tests at home in each region. */
  public static Forest of(int[] parents, long[] own) {
    return new Forest(parents, withDescendants(parents, own.clone()));
  }

  private static long[] withDescendants(int[] parents, long[] counts) {
    for (int r = parents.length - 1; r >= 0; r--) {
      if (parents[r] >= 0) counts[parents[r]] += counts[r];
    }
    return counts;
  }

  @Override
  public boolean isDistinct(int region) {
    return sizes[region] > 0 && !repeatsParent(region);
  }

  private boolean repeatsParent(int region) {
    return parents[region] >= 0 && sizes[region] == sizes[parents[region]];
  }

  @Override
  public long covered() {
    return IntStream.range(0, size()).filter(r -> parents[r] < 0).mapToLong(r -> sizes[r]).sum();
  }

  @Override
  public void forEachAt(int home, IntConsumer region) {
    for (int r = home; r >= 0; r = parents[r]) region.accept(r);
  }

  @Override
  public RegionLimits limits(long[] zeta, double level) {
    return new ForestBound(this, zeta, level);
  }

  @Override
  public int[] depths() {
    int[] depths = new int[size()];
    for (int r = 0; r < depths.length; r++)
      depths[r] = parents[r] < 0 ? 1 : depths[parents[r]] + (repeatsParent(r) ? 0 : 1);
    return depths;
  }

  /** For each region, the least score of its tests, or +∞. The ranking's tags are homes. */
  public double[] least(Ranking ranking, RegionScore score) {
    // The last run has no successor to count for.
    long total = ranking.size();
    List<long[]> counts =
        ranking.map(run -> run.offset + run.keys.length == total ? new long[size()] : count(run));
    long[][] before = new long[counts.size()][size()];
    for (int run = 1; run < before.length; run++) {
      for (int r = 0; r < size(); r++) before[run][r] = before[run - 1][r] + counts.get(run - 1)[r];
    }
    List<double[]> parts = ranking.map(run -> sweep(run, before[run.index].clone(), score));
    double[] least = parts.get(0);
    for (double[] part : parts) Arrays.setAll(least, r -> Math.min(least[r], part[r]));
    return least;
  }

  private long[] count(SortedRun run) {
    long[] own = new long[size()];
    for (double home : run.tags) {
      if (home >= 0) own[(int) home]++;
    }
    return withDescendants(parents, own);
  }

  private double[] sweep(SortedRun run, long[] ranks, RegionScore score) {
    double[] least = new double[size()];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (int i = 0; i < run.keys.length && run.keys[i] <= score.cutoff(); i++) {
      for (int r = (int) run.tags[i]; r >= 0; r = parents[r])
        least[r] = score.lower(least[r], sizes[r], ++ranks[r], run.keys[i]);
    }
    return least;
  }
}
