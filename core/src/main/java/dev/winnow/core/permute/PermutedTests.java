package dev.winnow.core.permute;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.Checked;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.bounds.Calibration;
import dev.winnow.core.internal.bounds.ShortList;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.permute.Calibrated;
import dev.winnow.core.internal.permute.NullPart;
import dev.winnow.core.internal.permute.PermuteOptions;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.posthoc.SelectionBound;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The result of {@link Permute}. Immutable. A feature that never varies is no test, and has NaN for
 * its numbers.
 */
public final class PermutedTests implements Checked {
  private final Calibrated calibrated;
  private final double[] statistics;
  private final double[] keys;
  private final double[] adjusted;
  private final int permutations;
  private final PermuteOptions options;
  private final Audit audit;

  PermutedTests(
      Calibrated calibrated,
      double[] statistics,
      List<? extends NullPart> parts,
      int permutations,
      PermuteOptions options,
      Audit audit) {
    this.calibrated = calibrated;
    this.statistics = statistics;
    this.permutations = permutations;
    this.options = options;
    this.audit = audit;
    keys = parts.stream().flatMapToDouble(part -> Arrays.stream(part.keys)).toArray();
    adjusted =
        parts.stream()
            .flatMapToDouble(part -> Arrays.stream(calibrated.maxT().adjust(part.scores)))
            .toArray();
  }

  /** Each feature's t, or its U; empty where only p-values were given. */
  public double[] statistics() {
    return statistics.clone();
  }

  /** Each feature's p-value, from the statistic's own distribution. */
  public double[] pValues() {
    return Arrays.stream(keys).map(PKey::toDouble).toArray();
  }

  /** Westfall and Young's, which control the family-wise error rate. */
  public double[] adjustedPValues() {
    return adjusted.clone();
  }

  /** Whether the feature at an index is a discovery by those. */
  public boolean isRejected(int index) {
    return adjusted[index] <= options.alpha;
  }

  /** The calibrated λ. */
  public double lambda() {
    return PKey.toDouble(calibrated.lambda());
  }

  /** The number of shuffles that were used. */
  public int permutations() {
    return permutations;
  }

  /** The share of the shuffles in which Simes' inequality fails at the level. */
  public double simesFailures() {
    return calibrated.simesFailures();
  }

  /** The bound for the features at these indices. Repeats do not count. */
  public SelectionBound of(int... indices) {
    SortedRun selected =
        SortedRun.sort(
            KeySort.gather(
                keys, Arrays.stream(Checks.indices(indices, keys.length)).distinct().toArray()));
    return Calibration.combine(
        selected.keys.length,
        calibrated.calibration().minTrueByKeys(Ranking.of(selected)),
        selected.keys.length);
  }

  /** The bound for all features. */
  public SelectionBound all() {
    return of(IntStream.range(0, keys.length).toArray());
  }

  /** At index k − 1, the most false positives among the k smallest p-values. */
  public int[] envelope() {
    return calibrated.calibration().envelope(SortedRun.sort(keys));
  }

  /**
   * The length of the longest list of smallest p-values whose share of false ones is bounded by
   * this.
   */
  public int withinFdp(double share) {
    return ShortList.length(envelope(), share);
  }

  /** What deserves a look before the result is trusted. */
  public List<String> warnings() {
    return audit.warnings();
  }

  @Override
  public List<AssumptionCheck> checks() {
    return audit.checks();
  }

  /** What is controlled, under which assumption. */
  public String guarantee() {
    return Calibrated.guarantee(options);
  }
}
