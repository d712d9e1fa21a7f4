package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.pvalue.KeySort;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The median-of-ratios size factors of samples of counts (Anders and Huber 2010), which {@link
 * DepthFit} then refines.
 */
final class SizeFactors {
  /** The median of fewer ratios is so noisy that dividing by it joins the variables. */
  static final int LEAST_VARIABLES = 20;

  /** Smaller whole numbers are more likely grades or genotypes. */
  private static final int LEAST_TOP_COUNT = 20;

  private SizeFactors() {}

  static boolean looksLikeCounts(RawSamples raw) {
    return raw.isWhole()
        && raw.isNeverNegative()
        && raw.cells().anyMatch(x -> x >= LEAST_TOP_COUNT);
  }

  /** Uses the variables without a zero if they are enough, and otherwise all positive values. */
  static double[] of(RawSamples raw, boolean forCorrelations) {
    double[][] values = raw.values();
    double[][] whole =
        Stream.of(values)
            .filter(column -> Arrays.stream(column).allMatch(x -> x > 0))
            .toArray(double[][]::new);
    double[][] used =
        whole.length >= Math.max(LEAST_VARIABLES, values.length / 10) ? whole : values;
    double[] factors = medianOfRatios(used);

    double[][] measured =
        Stream.of(values).filter(SizeFactors::isMeasured).toArray(double[][]::new);
    return measured.length < 3
        ? factors
        : new DepthFit(measured, raw.isWhole(), factors, raw.batches()).refine(forCorrelations);
  }

  private static boolean isMeasured(double[] column) {
    return Arrays.stream(column).filter(x -> x == 0).count() <= column.length / 4;
  }

  private static double[] medianOfRatios(double[][] used) {
    double[] typical =
        Stream.of(used)
            .mapToDouble(
                column ->
                    Math.exp(
                        Arrays.stream(column)
                            .filter(x -> x > 0)
                            .map(Math::log)
                            .average()
                            .orElse(0)))
            .toArray();
    double[] factors = new double[used[0].length];
    double[] ratios = new double[used.length];
    for (int s = 0; s < factors.length; s++) {
      for (int v = 0; v < used.length; v++)
        ratios[v] = used[v][s] > 0 ? used[v][s] / typical[v] : Double.NaN;
      double[] sorted = KeySort.sorted(ratios);
      factors[s] =
          sorted.length == 0
              ? 1
              : Math.sqrt(sorted[sorted.length / 2]) * Math.sqrt(sorted[(sorted.length - 1) / 2]);
    }
    return factors;
  }
}
