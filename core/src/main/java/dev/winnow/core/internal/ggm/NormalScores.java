package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import java.util.Arrays;

/** Blom's normal scores for so many values, and how far values are from them. */
final class NormalScores {
  private final double[] ofRank;

  NormalScores(int size) {
    ofRank = new double[size];
    Arrays.setAll(ofRank, r -> -Normal.upperQuantile((r + 0.625) / (size + 0.25)));
  }

  /** Each value's score. Ties share the mean of theirs. */
  double[] of(double[] values) {
    int[] order = KeySort.order(values);
    double[] scores = new double[values.length];
    for (int from = 0, to = 0; from < order.length; from = to) {
      double sum = 0;
      while (to < order.length && values[order[to]] == values[order[from]]) sum += ofRank[to++];
      for (int r = from; r < to; r++) scores[order[r]] = sum / (to - from);
    }
    return scores;
  }

  /**
   * The share of the values' variance that a normal law does not explain: 1 − W′ of Shapiro and
   * Francia.
   */
  double misfit(double[] values) {
    double[] sorted = KeySort.sorted(values);
    double mean = Vectors.sum(sorted) / sorted.length;
    Arrays.setAll(sorted, r -> sorted[r] - mean);
    double product = Vectors.dot(sorted, ofRank);
    return Math.max(
        1e-12,
        1
            - product
                * product
                / (Vectors.dot(sorted, sorted) * Vectors.dot(ofRank, ofRank) + 1e-300));
  }

  /** A misfit as a score that is standard normal for 5 to 5,000 normal values (Royston 1993). */
  double surprise(double misfit) {
    double u = Math.log(ofRank.length);
    double mean = -1.2725 + 1.0521 * (Math.log(u) - u);
    return (Math.log(misfit) - mean) / (1.0308 - 0.26758 * (Math.log(u) + 2 / u));
  }

  double ofRank(int rank) {
    return ofRank[rank];
  }
}
