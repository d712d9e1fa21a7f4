package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.BlockLanczos;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Some hundreds of the variables, evenly spaced, with their correlations.
 *
 * @param values standardised, by variable and then by sample
 */
record VariableSample(double[][] values, double[][] correlations) {
  private static final int MOST = 500;

  /** The products that the correlations may cost. */
  private static final double BUDGET = 1e9;

  static VariableSample of(Variables data) {
    int affordable = (int) Math.sqrt(2 * BUDGET / data.values[0].length);
    int count = Math.min(data.count(), Math.min(MOST, affordable));
    double[][] values = new double[count][];
    Arrays.setAll(values, v -> data.values[(int) ((long) v * data.count() / count)]);
    return new VariableSample(values, Precision.covariance(values));
  }

  int count() {
    return values.length;
  }

  int samples() {
    return values[0].length;
  }

  /** The median over the pairs of different variables of their correlation. */
  double medianCorrelation() {
    double[] sorted = KeySort.sorted(Precision.offDiagonal(correlations));
    return sorted[sorted.length / 2];
  }

  /** The mean of its square. */
  double meanSquare() {
    return (Stream.of(correlations).mapToDouble(row -> Vectors.dot(row, row)).sum() - count())
        / (count() * (count() - 1.0));
  }

  /**
   * One over the number of independent variables that so many of these are worth in a mean of
   * squares.
   */
  double redundancy(int variables) {
    return 1.0 / variables + Math.max(0, meanSquare() - 1.0 / (samples() - 1));
  }

  /** Each sample's place on the leading principal components. */
  List<double[]> components(int wanted) {
    UnaryOperator<double[][]> times =
        block ->
            Stream.of(block)
                .map(x -> Stream.of(correlations).mapToDouble(row -> Vectors.dot(row, x)).toArray())
                .toArray(double[][]::new);
    BlockLanczos eigen =
        BlockLanczos.largest(
            times,
            count(),
            wanted,
            20,
            estimate -> Arrays.stream(estimate.errors).allMatch(error -> error < 1e-3),
            RandomStreams.of(0, 0));
    return Stream.of(eigen.vectors).map(this::project).toList();
  }

  private double[] project(double[] direction) {
    double[] places = new double[samples()];
    for (int v = 0; v < count(); v++) Vectors.add(places, direction[v], values[v]);
    return places;
  }
}
