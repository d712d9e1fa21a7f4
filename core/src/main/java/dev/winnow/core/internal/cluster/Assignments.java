package dev.winnow.core.internal.cluster;

import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * For each of some rows, its likeliest cluster, from 1, and the probability that this is wrong. An
 * incomplete row has NaN in both.
 */
public final class Assignments implements Serializable {
  public final double[] clusters;
  public final double[] errors;

  Assignments(double[] clusters, double[] errors) {
    this.clusters = clusters;
    this.errors = errors;
  }

  /** Takes the posterior probabilities of complete rows, by cluster and row. */
  static Assignments of(double[][] posteriors) {
    int rows = posteriors[0].length;
    Assignments all = new Assignments(new double[rows], new double[rows]);
    for (int i = 0; i < rows; i++) {
      int best = 0;
      for (int k = 1; k < posteriors.length; k++) {
        // The sum of the others keeps the digits that 1 less the largest would lose.
        all.errors[i] += Math.min(posteriors[k][i], posteriors[best][i]);
        if (posteriors[k][i] > posteriors[best][i]) best = k;
      }
      all.clusters[i] = best + 1;
    }
    return all;
  }

  public boolean isSelected(int row, double threshold) {
    return errors[row] <= threshold;
  }

  /** 1 for a row that is selected, and otherwise 0; NaN stays. */
  public double[] selected(double threshold) {
    return IntStream.range(0, errors.length)
        .mapToDouble(
            row -> Double.isNaN(errors[row]) ? Double.NaN : isSelected(row, threshold) ? 1 : 0)
        .toArray();
  }

  public long countSelected(double threshold) {
    return IntStream.range(0, errors.length).filter(row -> isSelected(row, threshold)).count();
  }
}
