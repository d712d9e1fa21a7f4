package dev.winnow.spark.internal.table;

/**
 * Consecutive cells of one column, which a reader has decoded at once. It fills the same page again
 * and again. Rows are counted from the start of the partition.
 */
public final class CellPage {
  /** The first row, and the one after the last. */
  public long first;

  public long end;

  /** For each row 0 if it is null; empty if none is. */
  public int[] defined = new int[0];

  /** Whole numbers and flags as they are, floats as their bits, and text as its {@link #span}. */
  public long[] values = new long[0];

  public byte[] bytes = new byte[0];

  /** The value that stands for some of the bytes. */
  public static long span(int start, int length) {
    return (long) start << Integer.SIZE | length;
  }

  boolean isNull(long row) {
    return defined.length > 0 && defined[(int) (row - first)] == 0;
  }

  long value(long row) {
    return values[(int) (row - first)];
  }

  int start(long row) {
    return (int) (value(row) >>> Integer.SIZE);
  }

  int length(long row) {
    return (int) value(row);
  }
}
