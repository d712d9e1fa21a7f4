package dev.winnow.core.internal.audit;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import java.util.Arrays;

/**
 * What a report draws of a failed check: a figure at each x, beside what the assumption expects.
 */
public record Evidence(
    String title,
    String caption,
    String xAxis,
    String yAxis,
    double[] x,
    double[] observed,
    double[] expected) {
  private static final int PLOTTED = 500;

  /** Values from the least to the greatest, all of which should be near {@code expected}. */
  public static Evidence sorted(
      String title, String caption, String xAxis, String yAxis, double[] values, double expected) {
    int[] ranks = Vectors.spaced(values.length, PLOTTED);
    return new Evidence(
        title,
        caption,
        xAxis,
        yAxis,
        Arrays.stream(ranks).mapToDouble(r -> r + 1).toArray(),
        KeySort.gather(KeySort.sorted(values), ranks),
        Arrays.stream(ranks).mapToDouble(r -> expected).toArray());
  }
}
