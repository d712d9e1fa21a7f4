package dev.winnow.core.internal.permute;

import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.pvalue.ThresholdBound;

/** The bound from calibrated thresholds: at most k − 1 nulls lie strictly below the k-th. */
final class TemplateBound extends ThresholdBound {
  private final double[] thresholds;

  TemplateBound(double[] thresholds) {
    this.thresholds = thresholds;
  }

  @Override
  public double cutoff() {
    return thresholds[thresholds.length - 1];
  }

  @Override
  public long shown(long rank, double key) {
    int missed = SortedIndex.countAtMost(thresholds, key);
    return missed == thresholds.length ? 0 : rank - missed;
  }
}
