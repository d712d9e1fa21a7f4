package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Refines size factors, so that dividing by them does not join the variables.
 *
 * <p>A size factor holds the sample's depth, and also an average of the variables themselves.
 * Unless they are thousands, taking that average from each gives many false edges. But of log
 * values x with precision Ω, the average 1ᵀΩx / 1ᵀΩ1 is independent of the rest of x, so any
 * independent term of its variance restores their law. The depth is therefore measured by that
 * average, and a part of it is left in the data as that term.
 */
final class DepthFit {
  private static final int ROUNDS = 5;

  /**
   * The most variables, and the most samples, that are regressed. More variables need no such care.
   */
  private static final int MOST_REGRESSED = 1000;

  private static final int MOST_COMPARED = 500;

  private final double[][] counts;

  /** The variables whose covariances are compared. */
  private final double[][] compared;

  /** What is added before a logarithm: half a count, or half the least positive amount. */
  private final double offset;

  private final Batches batches;
  private final double[] logDepths;

  /** Takes variables with few zeros. */
  DepthFit(double[][] counts, boolean whole, double[] start, Batches batches) {
    offset =
        whole
            ? 0.5
            : Stream.of(counts).flatMapToDouble(Arrays::stream).filter(x -> x > 0).min().orElse(1)
                / 2;
    this.counts = counts;
    this.batches = batches;
    compared =
        Arrays.stream(Vectors.spaced(counts.length, MOST_COMPARED))
            .mapToObj(v -> counts[v])
            .toArray(double[][]::new);
    logDepths = Arrays.stream(start).map(Math::log).toArray();
  }

  /**
   * The size factors, for a graph that is sparse in its correlations or else in its partial ones.
   */
  double[] refine(boolean forCorrelations) {
    restoreCovariances();
    for (int round = 0; round < ROUNDS; round++) {
      if (forCorrelations) evenOutCovariances();
      else if (counts.length <= MOST_REGRESSED) weighByPrecision();
    }
    return Arrays.stream(logDepths).map(Math::exp).toArray();
  }

  private void weighByPrecision() {
    int[] samples = Vectors.spaced(logDepths.length, MOST_REGRESSED);
    double[][] logs =
        Stream.of(logs(counts))
            .filter(
                column ->
                    Arrays.stream(samples).anyMatch(s -> Math.abs(column[s] - column[0]) > 1e-6))
            .toArray(double[][]::new);
    if (logs.length < 3) return;
    double[] sums =
        PrecisionSums.of(
            Stream.of(logs)
                .map(column -> KeySort.gather(column, samples))
                .toArray(double[][]::new));
    double total = Vectors.sum(sums);
    if (!(total > 0)) return;
    for (int v = 0; v < logs.length; v++) Vectors.add(logDepths, sums[v] / total, logs[v]);
    leave(1 / total);
  }

  /**
   * Moves the average so that each variable has the same covariance with the unrelated others, by a
   * ridge regression.
   */
  private void evenOutCovariances() {
    double[][] logs = logs(compared);
    double[][] covariance = Precision.covariance(logs);
    double variance = meanVariance(covariance);
    double[] offsets = new double[logs.length];
    Arrays.setAll(offsets, v -> mode(covariance[v], Math.sqrt(variance * covariance[v][v])));
    double mean = Vectors.sum(offsets) / offsets.length;
    Arrays.setAll(offsets, v -> offsets[v] - mean);
    DMatrixRMaj ridged = new DMatrixRMaj(covariance);
    for (int v = 0; v < logs.length; v++) ridged.add(v, v, variance);
    DMatrixRMaj weights = new DMatrixRMaj(logs.length, 1);
    if (!CommonOps_DDRM.solveSPD(ridged, new DMatrixRMaj(offsets), weights)) return;
    for (int v = 0; v < logs.length; v++) Vectors.add(logDepths, weights.get(v), logs[v]);
    restoreCovariances();
  }

  /**
   * Leaves as much of the depths in the data as brings the unrelated pairs' covariance back to 0.
   */
  private void restoreCovariances() {
    double[][] covariance = Precision.covariance(logs(compared));
    leave(-mode(Precision.offDiagonal(covariance), meanVariance(covariance)));
  }

  /** Shrinks the depths, so that dividing by them leaves a further term of this variance. */
  private void leave(double variance) {
    double[] centred = centred(logDepths.clone());
    double share = Math.max(0, variance) / (Variables.product(centred, centred) + 1e-300);
    Vectors.add(logDepths, -Math.sqrt(Math.min(1, share)), centred);
  }

  private static double meanVariance(double[][] covariance) {
    return IntStream.range(0, covariance.length)
        .mapToDouble(v -> covariance[v][v])
        .average()
        .orElseThrow();
  }

  /**
   * The centre of the covariances of unrelated pairs, if they are most: the median of those within
   * two standard errors of it.
   */
  private double mode(double[] covariances, double scale) {
    double[] sorted = KeySort.sorted(covariances);
    return VariableSample.modeNear(
        sorted, sorted[sorted.length / 2], 2 * scale / Math.sqrt(logDepths.length));
  }

  /** The centred logarithms of some variables, less those of the depths. */
  private double[][] logs(double[][] variables) {
    return Stream.of(variables)
        .map(column -> Arrays.stream(column).map(x -> Math.log(x + offset)).toArray())
        .map(column -> centred(Vectors.add(column, -1, logDepths)))
        .toArray(double[][]::new);
  }

  private double[] centred(double[] column) {
    double mean = Vectors.sum(column) / column.length;
    Arrays.setAll(column, s -> column[s] - mean);
    return batches.centre(column);
  }
}
