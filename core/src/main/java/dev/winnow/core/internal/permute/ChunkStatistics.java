package dev.winnow.core.internal.permute;

import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.permute.PermuteStatistic;

/** The statistics of one chunk of features, under one design after another. Not thread-safe. */
final class ChunkStatistics {
  private final PermuteStatistic statistic;
  private final Alternative alternative;
  private final FeatureChunk chunk;
  private final double[][] squared;
  private final int n;

  /** A sum of squares under this share of the total is only rounding, and counts as 0. */
  private final double rounding;

  private final double[] sums;
  private final double[] squares;

  /** t, or for ranks z; in its absolute value or with its sign as the alternative has it. */
  final double[] scores;

  /** The samples in the summed group. */
  private double size;

  private double sign;

  ChunkStatistics(PermuteStatistic statistic, Alternative alternative, FeatureChunk chunk) {
    this.statistic = statistic;
    this.alternative = alternative;
    this.chunk = chunk;
    n = chunk.values.length;
    rounding = 4e-16 * (n + 8);
    squared = statistic == PermuteStatistic.WELCH ? chunk.squared() : new double[0][];
    sums = new double[chunk.size()];
    squares = new double[chunk.size()];
    scores = new double[chunk.size()];
  }

  void score(Contrast contrast) {
    size = contrast.size();
    sign = contrast.sign();
    FeatureChunk.sum(chunk.values, contrast, sums);
    if (squared.length > 0) FeatureChunk.sum(squared, contrast, squares);
    switch (statistic) {
      case WELCH -> welch();
      case STUDENT -> student();
      case WILCOXON -> wilcoxon();
      case PEARSON -> ofProjection(1, n - 2.0);
      case ONE_SAMPLE -> ofProjection(1.0 / n, n - 1.0);
    }
    if (alternative == Alternative.TWO_SIDED) {
      for (int f = 0; f < scores.length; f++) scores[f] = Math.abs(scores[f]);
    } else if ((alternative == Alternative.LESS) == (sign > 0)) {
      for (int f = 0; f < scores.length; f++) scores[f] = -scores[f];
    }
  }

  /** The mean of the summed group, less that of the other. */
  private double difference(int f) {
    return sums[f] * (1 / size) - (chunk.totals[f] - sums[f]) * (1 / (n - size));
  }

  private double within(int f, double ofSquares, double sum, double samples) {
    return Math.max(0, ofSquares - sum * sum * (1 / samples) - rounding * chunk.squares[f]);
  }

  /** The variances of the two groups' means. */
  private double ownVariance(int f) {
    return within(f, squares[f], sums[f], size) * (1 / (size * (size - 1)));
  }

  private double otherVariance(int f) {
    return within(f, chunk.squares[f] - squares[f], chunk.totals[f] - sums[f], n - size)
        * (1 / ((n - size) * (n - size - 1)));
  }

  private void welch() {
    for (int f = 0; f < scores.length; f++)
      scores[f] = difference(f) / Math.sqrt(ownVariance(f) + otherVariance(f));
  }

  /** The features are centred, so the sum of one group is a projection. */
  private void student() {
    ofProjection(n / (size * (n - size)), n - 2.0);
  }

  /** The t of a projection whose square is the sum's times a factor, against what it leaves. */
  private void ofProjection(double factor, double freedom) {
    double[] all = chunk.squares;
    double scale = Math.sqrt(factor * freedom);
    for (int f = 0; f < scores.length; f++)
      scores[f] =
          scale
              * sums[f]
              / Math.sqrt(Math.max(0, all[f] - factor * sums[f] * sums[f] - rounding * all[f]));
  }

  /** The variance from the ranks' own squares has the correction for ties in it. */
  private void wilcoxon() {
    double factor = size * (n - size) / (n * (n - 1.0));
    double side = alternative == Alternative.GREATER ? sign : -sign;
    for (int f = 0; f < scores.length; f++)
      scores[f] =
          (sums[f] - 0.5 * (alternative == Alternative.TWO_SIDED ? Math.signum(sums[f]) : side))
              / Math.sqrt(factor * chunk.squares[f]);
  }

  /** The p-value of a feature under the last design. */
  double key(int f) {
    return TailKeys.student(scores[f], freedom(f), alternative == Alternative.TWO_SIDED);
  }

  private double freedom(int f) {
    if (statistic != PermuteStatistic.WELCH) return FeatureTest.mostFreedom(statistic, n);
    double share = ownVariance(f) / (ownVariance(f) + otherVariance(f));
    return 1 / (share * share / (size - 1) + (1 - share) * (1 - share) / (n - size - 1));
  }

  /** What a user is shown: t with its sign, or the U of group 1. */
  double statistic(int f) {
    if (statistic == PermuteStatistic.WILCOXON) return sign * sums[f] + size * (n - size) / 2;
    return switch (alternative) {
      case TWO_SIDED ->
          Math.copySign(
                  scores[f], sign * (statistic == PermuteStatistic.WELCH ? difference(f) : sums[f]))
              + 0.0;
      case GREATER -> scores[f] + 0.0;
      case LESS -> 0.0 - scores[f];
    };
  }
}
