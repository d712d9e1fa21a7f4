package dev.winnow.core.internal.assumptions;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.pvalue.PKey;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the first values of two columns say of each other. NaN is a missing value. */
public final class ColumnEvidence {
  private static final int LEAST_ROWS = 10;

  private ColumnEvidence() {}

  /** Whether most values could be p-values. */
  public static boolean areProbabilities(double[] values) {
    double[] known = Arrays.stream(values).filter(x -> !Double.isNaN(x)).toArray();
    return known.length > 0
        && Arrays.stream(known).filter(x -> PKey.inRange(x, PScale.P)).count()
            >= 0.8 * known.length;
  }

  /** Whether they could be p-values, and are not just flags. */
  public static boolean areFractions(double[] values) {
    return areProbabilities(values) && Arrays.stream(values).anyMatch(x -> x > 0 && x < 1);
  }

  /**
   * The scale on which a column repeats the p-values, each of which is rounded to its {@code
   * steps}; null if there is none.
   */
  public static @Nullable PScale logScale(double[] p, double[] steps, double[] logs) {
    int[] rows =
        IntStream.range(0, p.length)
            .filter(r -> p[r] > 0 && p[r] < 0.5 && !Double.isNaN(logs[r]))
            .toArray();
    for (PScale scale : List.of(PScale.NEGLOG10, PScale.LOG10, PScale.LN)) {
      long agreeing =
          Arrays.stream(rows)
              .filter(
                  r ->
                      PKey.inRange(logs[r], scale)
                          && agrees(p[r], steps[r], PKey.of(logs[r], scale)))
              .count();
      if (agreeing > 0.95 * rows.length) return scale;
    }
    return null;
  }

  private static boolean agrees(double p, double step, double key) {
    double log = Math.log10(p);
    return Math.abs(log - PKey.log10(key)) < 0.01 - 0.005 * log
        || Math.abs(p - PKey.toDouble(key)) <= 0.55 * step;
  }

  /**
   * Whether {@code other} is {@code p} adjusted over all rows: never below it, and in its order.
   */
  public static boolean isAdjustedOverRows(double[] p, double[] other) {
    int[] rows = byP(p, other);
    return rows.length >= 3
        && falls(other, rows) == 0
        && Arrays.stream(rows).allMatch(r -> other[r] >= 0.99 * p[r])
        && Arrays.stream(rows).anyMatch(r -> other[r] > 1.2 * p[r]);
  }

  /**
   * Whether {@code other} allows for {@code p} being the least of many tests: it is far larger, by
   * a factor of each row's own.
   */
  public static boolean isAdjustedWithinRows(double[] p, double[] other) {
    int[] rows = byP(p, other);
    return rows.length >= LEAST_ROWS
        && Arrays.stream(rows).filter(r -> other[r] > 2 * p[r]).count() > 0.7 * rows.length
        && falls(other, rows) > 0.05 * rows.length;
  }

  /**
   * Whether {@code other} is no adjustment of {@code p}: it is often below it, and in another
   * order.
   */
  public static boolean isOtherTest(double[] p, double[] other) {
    int[] rows = byP(p, other);
    return rows.length >= LEAST_ROWS
        && falls(other, rows) > 0.1 * rows.length
        && Arrays.stream(rows).filter(r -> other[r] < 0.9 * p[r]).count() > 0.1 * rows.length;
  }

  /**
   * Of columns that could be p-values, the one to suggest: the first, unless a later one allows for
   * its being the least of many.
   */
  public static int likeliest(List<double[]> columns) {
    return IntStream.range(1, columns.size())
        .filter(c -> isAdjustedWithinRows(columns.get(0), columns.get(c)))
        .max()
        .orElse(0);
  }

  /** The rows that have both values, by rising p. */
  private static int[] byP(double[] p, double[] other) {
    return IntStream.range(0, p.length)
        .filter(r -> p[r] >= 0 && other[r] >= 0)
        .boxed()
        .sorted(Comparator.<Integer>comparingDouble(r -> p[r]).thenComparingDouble(r -> other[r]))
        .mapToInt(r -> r)
        .toArray();
  }

  private static long falls(double[] values, int[] rows) {
    return IntStream.range(1, rows.length)
        .filter(k -> values[rows[k]] < 0.97 * values[rows[k - 1]])
        .count();
  }
}
