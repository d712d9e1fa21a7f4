package dev.winnow.core.internal.pvalue;

import java.io.Serializable;
import java.util.function.IntPredicate;

/** Searches ascending keys in nearly constant time, through a table of evenly spaced values. */
public final class SortedIndex implements Serializable {
  private final double[] keys;
  private final int[] firstInBucket;
  private final SortBuckets buckets;

  public SortedIndex(double[] keys) {
    this.keys = keys;
    buckets = SortBuckets.spanning(keys, 2 * keys.length);
    firstInBucket = new int[buckets.count + 1];
    for (double key : keys) firstInBucket[buckets.of(key) + 1]++;
    for (int b = 0; b < buckets.count; b++) firstInBucket[b + 1] += firstInBucket[b];
  }

  public int size() {
    return keys.length;
  }

  public double get(int index) {
    return keys[index];
  }

  /** The number of keys strictly below the given one. */
  public int countBelow(double key) {
    int bucket = buckets.of(key);
    return search(keys, firstInBucket[bucket], firstInBucket[bucket + 1], key);
  }

  public int countAtMost(double key) {
    return key == Double.POSITIVE_INFINITY ? keys.length : countBelow(Math.nextUp(key));
  }

  public static int countBelow(double[] ascending, double key) {
    return search(ascending, 0, ascending.length, key);
  }

  public static int countAtMost(double[] ascending, double key) {
    if (key == Double.POSITIVE_INFINITY) return ascending.length;
    return countBelow(ascending, Math.nextUp(key));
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
