package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link WeightedProcedure} concluded: a weight and a cutoff for each group and fold, and
 * each group's figures.
 */
public final class Weighting implements Serializable {
  private static final long serialVersionUID = 1;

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
  public final List<String> warnings = new ArrayList<>();

  private final double[][] weights;
  private final double[][] cutoffs;

  Weighting(SortedGroups grouped, double[] nullShares, double[][] weights, double[][] cutoffs) {
    this.sizes = grouped.sizes();
    this.nullShares = nullShares;
    this.weights = weights;
    this.cutoffs = cutoffs;
    rejected = new long[sizes.length];
    thresholds = new double[sizes.length];
    Arrays.fill(thresholds, PKey.ZERO);
    long[][] foldSizes = new long[sizes.length][weights[0].length];
    List<List<double[]>> parts =
        grouped.<List<double[]>>visit(
            ArrayList::new, (tallies, g, run) -> tallies.add(tally(g, run, cutoffs[g])));
    parts.stream()
        .flatMap(List::stream)
        .forEach(
            tally -> {
              int g = (int) tally[0];
              rejected[g] += (long) tally[1];
              thresholds[g] = Math.max(thresholds[g], tally[2]);
              for (int fold = 0; fold < foldSizes[g].length; fold++)
                foldSizes[g][fold] += (long) tally[3 + fold];
            });
    meanWeights =
        IntStream.range(0, sizes.length)
            .mapToDouble(
                g ->
                    IntStream.range(0, weights[g].length)
                        .mapToDouble(f -> weights[g][f] * ((double) foldSizes[g][f] / sizes[g]))
                        .sum())
            .toArray();
  }

  /** The group, its rejections, their largest key, and then the size of each fold. */
  private static double[] tally(int group, SortedRun run, double[] cutoffs) {
    double[] tally = new double[3 + cutoffs.length];
    tally[0] = group;
    tally[2] = PKey.ZERO;
    for (int i = 0; i < run.keys.length; i++) {
      int fold = SortedGroups.foldOf(run, i);
      tally[3 + fold]++;
      if (run.keys[i] > cutoffs[fold]) continue;
      tally[1]++;
      tally[2] = run.keys[i];
    }
    return tally;
  }

  public double weight(int group, int fold) {
    return weights[group][fold];
  }

  public boolean rejects(int group, int fold, double key) {
    return key <= cutoffs[group][fold];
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
