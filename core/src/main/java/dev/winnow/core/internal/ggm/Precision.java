package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Estimates of a whole precision matrix, each as a regression for every variable. */
final class Precision {
  private static final double TOLERANCE = 1e-8;
  private static final int MAX_SWEEPS = 500;

  private Precision() {}

  static double[][] covariance(double[][] centred) {
    double[][] covariance = new double[centred.length][centred.length];
    for (int i = 0; i < centred.length; i++) {
      for (int j = 0; j <= i; j++) {
        covariance[i][j] = Variables.product(centred[i], centred[j]);
        covariance[j][i] = covariance[i][j];
      }
    }
    return covariance;
  }

  /** The entries below a matrix's diagonal. */
  static double[] offDiagonal(double[][] matrix) {
    return IntStream.range(0, matrix.length)
        .boxed()
        .flatMapToDouble(i -> Arrays.stream(matrix[i], 0, i))
        .toArray();
  }

  /** The least-squares regressions, from the inverse of the correlation matrix. */
  static Regression[] inverse(Variables data) {
    int count = data.count();
    DMatrixRMaj matrix = new DMatrixRMaj(covariance(data.values));
    // With this ridge a singular matrix has an inverse too, whose huge diagonal names the culprit.
    for (int v = 0; v < count; v++) matrix.add(v, v, 1e-12);
    if (!CommonOps_DDRM.invertSPD(matrix, matrix)) throw data.determined(count - 1);
    Regression[] fits = new Regression[count];
    for (int i = 0; i < count; i++) {
      double[] row = new double[count];
      for (int k = 0; k < count; k++) row[k] = k == i ? 0 : -matrix.get(i, k) / matrix.get(i, i);
      fits[i] = Regression.of(row, 1 / matrix.get(i, i));
    }
    return fits;
  }

  /**
   * The graphical lasso with its diagonal unpenalised, by block coordinate descent (Friedman,
   * Hastie and Tibshirani 2008).
   */
  static Regression[] graphicalLasso(double[][] covariance, double lambda) {
    int count = covariance.length;
    double[][] fitted = Stream.of(covariance).map(double[]::clone).toArray(double[][]::new);
    double[][] coefficients = new double[count][count];
    double change = 1;
    for (int sweep = 0; change > 10 * TOLERANCE && sweep < MAX_SWEEPS; sweep++) {
      double tolerance = Math.max(TOLERANCE, 1e-4 * change);
      change = 0;
      for (int i = 0; i < count; i++) {
        double[] column = fitColumn(fitted, covariance[i], coefficients[i], i, lambda, tolerance);
        for (int k = 0; k < count; k++) {
          if (k == i) continue;
          change = Math.max(change, Math.abs(column[k] - fitted[i][k]));
          fitted[i][k] = column[k];
          fitted[k][i] = column[k];
        }
      }
    }
    Regression[] fits = new Regression[count];
    for (int i = 0; i < count; i++) {
      double variance = fitted[i][i] - Vectors.dot(fitted[i], coefficients[i]);
      fits[i] = Regression.of(coefficients[i], variance);
    }
    return fits;
  }

  /** Solves one variable's lasso in place, and returns its new covariances. */
  private static double[] fitColumn(
      double[][] fitted,
      double[] observed,
      double[] coefficients,
      int own,
      double lambda,
      double tolerance) {
    double[] column = new double[observed.length];
    for (int k = 0; k < column.length; k++) {
      if (coefficients[k] != 0) Vectors.add(column, coefficients[k], fitted[k]);
    }
    double change = 1;
    for (int sweep = 0; change > tolerance && sweep < MAX_SWEEPS; sweep++) {
      change = 0;
      for (int k = 0; k < column.length; k++) {
        boolean staysZero = coefficients[k] == 0 && Math.abs(observed[k] - column[k]) <= lambda;
        if (k == own || staysZero || fitted[k][k] == 0) continue;
        double slope = observed[k] - column[k] + fitted[k][k] * coefficients[k];
        double step = Lasso.shrink(slope, lambda) / fitted[k][k] - coefficients[k];
        coefficients[k] += step;
        Vectors.add(column, step, fitted[k]);
        change = Math.max(change, Math.abs(step));
      }
    }
    return column;
  }
}
