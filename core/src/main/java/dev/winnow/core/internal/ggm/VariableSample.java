package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.BlockLanczos;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.SortedIndex;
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
  private static final int MODE_STEPS = 10;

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

  /** The correlation that the least related pairs share, such as unequal depths give them all. */
  double commonCorrelation() {
    double[] sorted = KeySort.sorted(Precision.offDiagonal(correlations));
    return modeNear(sorted, sorted[sorted.length / 4], 2 / Math.sqrt(samples()));
  }

  /** Whether that shifts their scores by over a quarter, and beyond chance. */
  boolean hasCommonFactor() {
    double common = commonCorrelation();
    double mean = Arrays.stream(Precision.offDiagonal(correlations)).average().orElseThrow();
    double error = Math.sqrt(2) * (1.0 / count() + Math.max(0, mean - common));
    return common * Math.sqrt(samples()) > Math.max(0.25, 3 * error);
  }

  /** The share of the pairs whose correlation is beyond two standard errors. */
  double relatedShare() {
    return Arrays.stream(Precision.offDiagonal(correlations))
        .map(r -> Math.abs(r) * Math.sqrt(samples()) > 2 ? 1 : 0)
        .average()
        .orElseThrow();
  }

  /**
   * Moves from one of some sorted values to the median of those within reach of it, until it rests.
   */
  static double modeNear(double[] sorted, double start, double reach) {
    double centre = start;
    for (int step = 0; step < MODE_STEPS; step++) {
      double last = centre;
      int from = SortedIndex.first(sorted.length, i -> sorted[i] >= last - reach);
      int to = SortedIndex.first(sorted.length, i -> sorted[i] > last + reach);
      centre = sorted[(from + to) / 2];
    }
    return centre;
  }

  /** The mean squared correlation of different variables. */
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
