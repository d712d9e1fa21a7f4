package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One variable as a combination of a few others. */
final class Regression implements Serializable {
  /** The numbers of the other variables, ascending. */
  final int[] predictors;

  final double[] coefficients;

  /** The variance that scales this variable's row of the precision matrix, τ². */
  final double variance;

  /** For each predictor, the regression without it; empty unless that is needed. */
  Regression[] without = new Regression[0];

  Regression(int[] predictors, double[] coefficients, double variance) {
    this.predictors = predictors;
    this.coefficients = coefficients;
    this.variance = variance;
  }

  /** A regression from a coefficient for every variable, of which most may be 0. */
  static Regression of(double[] all, double variance) {
    int[] predictors = IntStream.range(0, all.length).filter(k -> all[k] != 0).toArray();
    return new Regression(predictors, KeySort.gather(all, predictors), variance);
  }

  double coefficient(int predictor) {
    int at = Arrays.binarySearch(predictors, predictor);
    return at < 0 ? 0 : coefficients[at];
  }

  double[] residual(Variables data, int response) {
    double[] residual = data.values[response].clone();
    for (int k = 0; k < predictors.length; k++)
      Vectors.add(residual, -coefficients[k], data.values[predictors[k]]);
    return residual;
  }
}
