package dev.winnow.core.internal;

import java.io.Serializable;
import java.util.function.IntPredicate;

/** Searches ascending keys in nearly constant time, through a table of evenly spaced values. */
public final class SortedIndex implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] keys;
  private final int[] firstInCell;
  private final double low;
  private final double scale;

  public SortedIndex(double[] keys) {
    this.keys = keys;
    int cells = Math.max(1, keys.length);
    int finite = countBelow(keys, Double.MAX_VALUE);
    low = finite == 0 ? 0 : Math.max(0, keys[0]);
    double span = finite == 0 ? 0 : keys[finite - 1] - low;
    scale = span > 0 ? Math.min(cells / span, Double.MAX_VALUE) : 0;
    firstInCell = new int[cells + 1];
    for (double key : keys) firstInCell[cell(key) + 1]++;
    for (int c = 0; c < cells; c++) firstInCell[c + 1] += firstInCell[c];
  }

  private int cell(double key) {
    return Math.max(0, Math.min(firstInCell.length - 2, (int) ((key - low) * scale)));
  }

  public int size() {
    return keys.length;
  }

  public double get(int index) {
    return keys[index];
  }

  /** The number of keys strictly below the given one. */
  public int countBelow(double key) {
    int cell = cell(key);
    return search(keys, firstInCell[cell], firstInCell[cell + 1], key);
  }

  public int countAtMost(double key) {
    return key == Double.POSITIVE_INFINITY ? keys.length : countBelow(Math.nextUp(key));
  }

  public static int countBelow(double[] ascending, double key) {
    return search(ascending, 0, ascending.length, key);
  }

  public static int countAtMost(double[] ascending, double key) {
    return key == Double.POSITIVE_INFINITY
        ? ascending.length
        : countBelow(ascending, Math.nextUp(key));
  }

  /** The first index in 0..size at which a condition holds that, once true, stays true. */
  public static int first(int size, IntPredicate holds) {
    int from = 0;
    for (int to = size; from < to; ) {
      int middle = (from + to) >>> 1;
      if (holds.test(middle)) to = middle;
      else from = middle + 1;
    }
    return from;
  }

  private static int search(double[] keys, int from, int to, double key) {
    while (from < to) {
      int middle = (from + to) >>> 1;
      if (keys[middle] < key) from = middle + 1;
      else to = middle;
    }
    return from;
  }
}
