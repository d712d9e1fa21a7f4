package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What the two triangles of a square matrix hold. One of them may only be filled up, as NumPy's
 * triu fills it with zeros.
 */
public final class Triangles implements Serializable {
  /** Below the diagonal, and above it. */
  private final long[] cells = new long[2];

  private final long[] missing = new long[2];
  private final long[] zeros = new long[2];
  private final long[] ones = new long[2];

  private double leastOnDiagonal = Double.POSITIVE_INFINITY;
  private double mostOnDiagonal = Double.NEGATIVE_INFINITY;

  public void add(int row, int column, double value) {
    if (row == column) {
      if (!Double.isNaN(value)) noteDiagonal(value, value);
      return;
    }
    int side = side(row, column);
    cells[side]++;
    if (Double.isNaN(value)) missing[side]++;
    if (value == 0) zeros[side]++;
    if (value == 1) ones[side]++;
  }

  private void noteDiagonal(double least, double most) {
    leastOnDiagonal = Math.min(leastOnDiagonal, least);
    mostOnDiagonal = Math.max(mostOnDiagonal, most);
  }

  private static int side(int row, int column) {
    return row < column ? 1 : 0;
  }

  public Triangles merge(Triangles other) {
    noteDiagonal(other.leastOnDiagonal, other.mostOnDiagonal);
    Vectors.add(cells, other.cells);
    Vectors.add(missing, other.missing);
    Vectors.add(zeros, other.zeros);
    Vectors.add(ones, other.ones);
    return this;
  }

  /**
   * Whether a cell lies in a triangle of nothing but zeros, or among p-values ones, beside one with
   * other values.
   */
  public boolean isFiller(int row, int column, boolean pValues) {
    int side = side(row, column);
    return isEven(side, pValues) && !isEven(1 - side, pValues) && missing[side] < cells[side];
  }

  private boolean isEven(int side, boolean pValues) {
    return missing[side] + Math.max(zeros[side], pValues ? ones[side] : 0) == cells[side];
  }

  /** Whether a value is missing, other than by the absence of a whole triangle. */
  public boolean hasGaps() {
    return Math.min(missing[0], missing[1]) > 0
        || (missing[0] + missing[1]) % Math.max(1, cells[0]) != 0;
  }

  /** The share of zeros among the values that are neither missing nor filler. */
  public double zeroShare(boolean pValues) {
    int[] sides = IntStream.of(0, 1).filter(side -> !isFiller(1 - side, side, pValues)).toArray();
    return Arrays.stream(sides).mapToDouble(side -> (double) zeros[side]).sum()
        / Arrays.stream(sides).mapToLong(side -> cells[side] - missing[side]).sum();
  }

  /** Whether there is one triangle, whose diagonal varies as if it were of pairs. */
  public boolean mayLackDiagonal() {
    return isEven(0, false) != isEven(1, false) && mostOnDiagonal - leastOnDiagonal > 1e-3;
  }
}
