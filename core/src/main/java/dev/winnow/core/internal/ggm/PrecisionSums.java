package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The sums of the rows of a sparse precision matrix, Ω1, from each variable's least squares on its
 * clear neighbours. Weak neighbours are dropped, since together they would stand in for a factor
 * that all variables share.
 */
final class PrecisionSums {
  /** The share of the universal penalty at which a lasso proposes neighbours. */
  private static final double PENALTY = 0.7;

  /** The t statistic from which a neighbour is clear. */
  private static final double CLEAR = 3.5;

  private static final int MOST_NEIGHBOURS = 30;

  private final Variables data;

  private PrecisionSums(Variables data) {
    this.data = data;
  }

  /** Takes centred values by variable, and standardises them in place. */
  static double[] of(double[][] values) {
    double[] sds =
        Stream.of(values)
            .mapToDouble(column -> Math.sqrt(Variables.product(column, column)))
            .toArray();
    PrecisionSums fitter = new PrecisionSums(new Variables(values, new String[values.length], 1));
    List<BitSet> neighbours = fitter.neighbours();
    double[] sums = new double[values.length];
    for (int v = 0; v < values.length; v++) {
      int[] predictors = neighbours.get(v).stream().limit(fitter.data.samples() / 3).toArray();
      Regression fit = fitter.leastSquares(v, predictors, fitter.inverse(predictors));
      sums[v] += 1 / (fit.variance * sds[v] * sds[v]);
      for (int k = 0; k < predictors.length; k++)
        sums[predictors[k]] -= fit.coefficients[k] / (fit.variance * sds[v] * sds[predictors[k]]);
    }
    return sums;
  }

  /** Two variables are neighbours if either is clear in the regression of the other. */
  private List<BitSet> neighbours() {
    List<BitSet> all = Stream.generate(BitSet::new).limit(data.count()).toList();
    for (int v = 0; v < data.count(); v++) {
      for (int other : clearNeighbours(v)) {
        all.get(v).set(other);
        all.get(other).set(v);
      }
    }
    return all;
  }

  private int[] clearNeighbours(int response) {
    Regression lasso =
        new Lasso(data, response)
            .solve(PENALTY * Math.sqrt(2 * Math.log(data.count()) / data.samples()), true, -1);
    int[] largestFirst =
        KeySort.order(Arrays.stream(lasso.coefficients).map(b -> -Math.abs(b)).toArray());
    IntArrayList kept =
        IntArrayList.toList(
            Arrays.stream(largestFirst)
                .limit(Math.min(MOST_NEIGHBOURS, data.samples() / 3))
                .map(k -> lasso.predictors[k]));
    while (!kept.isEmpty()) {
      int[] predictors = kept.toIntArray();
      double[][] inverse = inverse(predictors);
      Regression fit = leastSquares(response, predictors, inverse);
      double[] weakness = new double[predictors.length];
      Arrays.setAll(
          weakness,
          k ->
              Math.sqrt(inverse[k][k] * fit.variance / data.samples())
                  / Math.abs(fit.coefficients[k]));
      int weakest = Vectors.largest(weakness);
      if (weakness[weakest] < 1 / CLEAR) break;
      kept.removeInt(weakest);
    }
    return kept.toIntArray();
  }

  /** The inverse of the predictors' correlations, with a ridge that makes it exist. */
  private double[][] inverse(int[] predictors) {
    if (predictors.length == 0) return new double[0][];
    DMatrixRMaj matrix =
        new DMatrixRMaj(
            Precision.covariance(
                Arrays.stream(predictors).mapToObj(k -> data.values[k]).toArray(double[][]::new)));
    for (int k = 0; k < predictors.length; k++) matrix.add(k, k, 1e-6);
    CommonOps_DDRM.invert(matrix);
    return matrix.get2DData();
  }

  private Regression leastSquares(int response, int[] predictors, double[][] inverse) {
    double[] targets =
        Arrays.stream(predictors)
            .mapToDouble(k -> Variables.product(data.values[k], data.values[response]))
            .toArray();
    double[] coefficients =
        Stream.of(inverse).mapToDouble(row -> Vectors.dot(row, targets)).toArray();
    return new Regression(
        predictors, coefficients, Math.max(1e-6, 1 - Vectors.dot(coefficients, targets)));
  }
}
