package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sums of some columns, by which a row of totals is known. A missing value counts as 0. */
public final class ColumnSums implements Serializable {
  /** A spreadsheet rounds its totals, or the values that it adds. */
  private static final double ROUNDING = 0.002;

  private final double[] sums;

  /** The row of the largest size, the first and the last: where a row of totals would be. */
  private final double[] largest;

  private final double[] first;

  private final double[] last;
  private double largestSize;
  private long filledRows;

  public ColumnSums(int columns) {
    sums = new double[columns];
    largest = new double[columns];
    first = new double[columns];
    last = new double[columns];
  }

  public void add(double[] row) {
    double size = 0;
    for (int c = 0; c < sums.length; c++) {
      if (Double.isNaN(row[c])) continue;
      sums[c] += row[c];
      size += Math.abs(row[c]);
    }
    if (size > 0) take(row, size, row, row, 1);
  }

  private void take(double[] large, double size, double[] earliest, double[] later, long rows) {
    if (filledRows == 0) System.arraycopy(earliest, 0, first, 0, sums.length);
    if (size > largestSize) System.arraycopy(large, 0, largest, 0, sums.length);
    largestSize = Math.max(largestSize, size);
    System.arraycopy(later, 0, last, 0, sums.length);
    filledRows += rows;
  }

  public ColumnSums merge(ColumnSums later) {
    Vectors.add(sums, 1, later.sums);
    if (later.filledRows > 0)
      take(later.largest, later.largestSize, later.first, later.last, later.filledRows);
    return this;
  }

  /**
   * The row that is the sum of all others, in nearly all columns; null if there is none. Counts
   * must agree exactly.
   */
  public double @Nullable [] total(boolean counts) {
    if (filledRows < 4) return null;
    for (double[] row : List.of(largest, last, first)) {
      int[] filled =
          IntStream.range(0, sums.length)
              .filter(c -> sums[c] != 0 && !Double.isNaN(row[c]))
              .toArray();
      long agreeing =
          Arrays.stream(filled)
              .filter(
                  c ->
                      Math.abs(sums[c] - 2 * row[c])
                          <= (counts ? 1e-9 : ROUNDING) * Math.abs(row[c]))
              .count();
      if (agreeing >= Math.min(sums.length, 2)
          && agreeing >= 0.8 * filled.length
          && (counts || agreeing > 2 || (filledRows >= 20 && row == largest))) return row.clone();
    }
    return null;
  }

  /**
   * Whether these rows add up all others, once or more: as subtotals do, with or without a grand
   * total.
   */
  public boolean addUp(ColumnSums others) {
    return others.filledRows > 1
        && IntStream.rangeClosed(1, 3)
            .anyMatch(
                times ->
                    IntStream.range(0, sums.length)
                        .allMatch(
                            c -> Math.abs(sums[c] - times * others.sums[c]) <= 1e-9 * sums[c]));
  }

  /** Whether these rows come near to all others together, or exceed them, in every column. */
  public boolean reach(ColumnSums others) {
    return IntStream.range(0, sums.length).allMatch(c -> sums[c] >= 0.8 * others.sums[c]);
  }
}
