package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link WeightedProcedure} concluded: a weight and a cutoff for each group and fold, and
 * each group's figures.
 */
public final class Weighting implements Serializable {
  public final long[] sizes;
  public final double[] nullShares;
  public final long[] rejected;

  /** Each group's largest rejected key, and its tests' mean weight. */
  public final double[] thresholds;

  public final double[] meanWeights;
  public long rejectedByBh;

  /** The pre-test's p-value; NaN if there was none. */
  public double preTest = Double.NaN;

  /** Why weighting gained nothing; null if it did gain. */
  public @Nullable String whyNoGain;

  /** Why the level may not hold, or discoveries may be lost. */
  final Remarks remarks = new Remarks();

  private final double[][] weights;
  private final double[][] cutoffs;

  /** What one run of a group holds under some cutoffs. */
  private static final class RunTally implements Serializable {
    final int group;
    final long[] foldSizes;
    long rejected;
    double threshold = PKey.ZERO;

    RunTally(int group, SortedRun run, double[] cutoffs) {
      this.group = group;
      foldSizes = new long[cutoffs.length];
      for (int i = 0; i < run.keys.length; i++) {
        int fold = SortedGroups.foldOf(run, i);
        foldSizes[fold]++;
        if (run.keys[i] > cutoffs[fold]) continue;
        rejected++;
        threshold = run.keys[i];
      }
    }
  }

  private Weighting(long[] sizes, double[] nullShares, double[][] weights, double[][] cutoffs) {
    this.sizes = sizes;
    this.nullShares = nullShares;
    this.weights = weights;
    this.cutoffs = cutoffs;
    rejected = new long[sizes.length];
    thresholds = new double[sizes.length];
    meanWeights = new double[sizes.length];
  }

  /** Applies the cutoffs, and counts what they reject. */
  static Weighting of(
      SortedGroups grouped, double[] nullShares, double[][] weights, double[][] cutoffs) {
    long[] sizes = grouped.sizes();
    Weighting all = new Weighting(sizes, nullShares, weights, cutoffs);
    Arrays.fill(all.thresholds, PKey.ZERO);
    long[][] foldSizes = new long[sizes.length][weights[0].length];
    List<RunTally> tallies =
        grouped.list((list, g, run) -> list.add(new RunTally(g, run, cutoffs[g])));
    for (RunTally tally : tallies) {
      all.rejected[tally.group] += tally.rejected;
      all.thresholds[tally.group] = Math.max(all.thresholds[tally.group], tally.threshold);
      Vectors.add(foldSizes[tally.group], tally.foldSizes);
    }
    Arrays.setAll(all.meanWeights, g -> meanWeight(weights[g], foldSizes[g], sizes[g]));
    return all;
  }

  private static double meanWeight(double[] weights, long[] foldSizes, long size) {
    IntStream folds = IntStream.range(0, weights.length);
    return folds.mapToDouble(f -> weights[f] * ((double) foldSizes[f] / size)).sum();
  }

  /**
   * Each row's key, its weight, and 1 if it is rejected or else 0. A row without a test has NaN in
   * all.
   */
  public record WeightedRows(double[] keys, double[] weights, double[] rejected) {}

  /** Weights and decides on some rows. {@code folds} is empty if the method has none. */
  public WeightedRows apply(double[] keys, int[] groups, double[] folds) {
    WeightedRows rows = new WeightedRows(keys, keys.clone(), keys.clone());
    for (int row = 0; row < keys.length; row++) {
      if (Double.isNaN(keys[row])) continue;
      int fold = folds.length == 0 ? 0 : (int) folds[row];
      rows.weights[row] = weights[groups[row]][fold];
      rows.rejected[row] = keys[row] <= cutoffs[groups[row]][fold] ? 1 : 0;
    }
    return rows;
  }

  /** The groups that hold a test. */
  public int[] filledGroups() {
    return IntStream.range(0, sizes.length).filter(g -> sizes[g] > 0).toArray();
  }

  public long totalRejected() {
    return Arrays.stream(rejected).sum();
  }

  /** The groups' shares of nulls, averaged over the tests. */
  public double pi0() {
    return meanShare(sizes, nullShares);
  }

  static double meanShare(long[] sizes, double[] shares) {
    return IntStream.range(0, sizes.length).mapToDouble(g -> sizes[g] * shares[g]).sum()
        / Arrays.stream(sizes).sum();
  }
}
