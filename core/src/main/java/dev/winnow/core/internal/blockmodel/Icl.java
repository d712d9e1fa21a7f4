package dev.winnow.core.internal.blockmodel;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * The exact integrated classification likelihood log p(X, A, Z) of Kilian, Rebafka and Villers
 * (2024), for scores in units of the null's sd. The priors on the proportions and on each w are
 * uniform.
 *
 * @param knownVariance whether edges have variance 1 and a mean from N(priorMean, priorSd²);
 *     otherwise the variance is inverse gamma (1, 1), and the mean N(0, variance)
 */
record Icl(boolean knownVariance, double priorMean, double priorSd) implements Serializable {
  /** The places of a cell's sums: its pairs, its edges, and their scores and squared scores. */
  static final int PAIRS = 0;

  static final int EDGES = 1;
  static final int SUM = 2;
  static final int SQUARES = 3;

  private static final double[] LOG_FACTORIALS =
      IntStream.range(0, 4096).mapToDouble(n -> LogGamma.value(n + 1.0)).toArray();

  /** Treats negative scores like positive ones. */
  static Icl symmetric(boolean knownVariance) {
    return new Icl(knownVariance, 0, 2);
  }

  /** log p(Z), from the sizes of the blocks. Empty blocks do not count. */
  static double ofSizes(int[] sizes) {
    double sum = 0;
    int blocks = 0;
    int nodes = 0;
    for (int size : sizes) {
      if (size == 0) continue;
      blocks++;
      nodes += size;
      sum += logFactorial(size);
    }
    return sum + logFactorial(blocks - 1) - logFactorial(blocks + nodes - 1);
  }

  static double ofGraph(double[] cell) {
    return logFactorial(cell[EDGES])
        + logFactorial(cell[PAIRS] - cell[EDGES])
        - logFactorial(cell[PAIRS] + 1);
  }

  /**
   * Several times as fast as the gamma function. Beyond the table, Stirling's series is exact to
   * rounding.
   */
  private static double logFactorial(double n) {
    if (n < LOG_FACTORIALS.length) return LOG_FACTORIALS[(int) n];
    return (n + 0.5) * Math.log(n) - n + Math.log(2 * Math.PI) / 2 + 1 / (12 * n);
  }

  /** What a cell's edges add to the likelihood of their scores under the null. */
  double ofScores(double[] cell) {
    double k = cell[EDGES];
    if (k == 0) return 0;
    double mean = cell[SUM] / k;
    double residual = Math.max(0, cell[SQUARES] - k * mean * mean);
    if (knownVariance) {
      double spread = 1 + k * priorSd * priorSd;
      double gap = mean - priorMean;
      return (cell[SQUARES] - Math.log(spread) - residual - k * gap * gap / spread) / 2;
    }
    return (cell[SQUARES] - Math.log(1 + k)) / 2
        + LogGamma.value(1 + k / 2)
        - (1 + k / 2) * Math.log(1 + residual / 2 + k * mean * mean / (2 * (1 + k)));
  }

  double ofCell(double[] cell) {
    return ofGraph(cell) + ofScores(cell);
  }

  /** Adds a pair to a cell's sums. {@code edges} is 1 or 0. */
  static void add(double[] cell, double x, int edges) {
    cell[PAIRS]++;
    cell[EDGES] += edges;
    cell[SUM] += edges * x;
    cell[SQUARES] += edges * x * x;
  }
}
