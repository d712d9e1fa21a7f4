package dev.winnow.core.internal.pvalue;

import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/** Counts each family's keys in even bins, without sorting them. It merges exactly. */
public final class KeyCounts implements Serializable {
  private static final int MOST_BINS = 256;
  private static final int MOST_COUNTS = 1 << 20;

  /** A power of two, so that a key's bin is exact. A bin includes its upper end. */
  final int bins;

  /** By family, and then by bin. */
  final long[] counts;

  final double[] largest;

  public KeyCounts(int families) {
    bins = Integer.highestOneBit(Math.max(2, Math.min(MOST_BINS, MOST_COUNTS / families)));
    counts = new long[families * bins];
    largest = new double[families];
    Arrays.fill(largest, PKey.ZERO);
  }

  static int bin(double key, int bins) {
    return key <= 0 ? 0 : (int) Math.ceil(key * bins) - 1;
  }

  /** NaN is no key. {@code families} is empty if all are one. */
  public void add(double[] keys, int[] families) {
    for (int row = 0; row < keys.length; row++) {
      if (Double.isNaN(keys[row])) continue;
      int family = families.length == 0 ? 0 : families[row];
      counts[family * bins + bin(keys[row], bins)]++;
      if (keys[row] > largest[family]) largest[family] = keys[row];
    }
  }

  public void merge(KeyCounts other) {
    Vectors.add(counts, other.counts);
    Arrays.setAll(largest, family -> Math.max(largest[family], other.largest[family]));
  }

  /** A family's keys in the bins from {@code from} and before {@code to}. */
  long between(int family, int from, int to) {
    return from >= to ? 0 : Arrays.stream(counts, family * bins + from, family * bins + to).sum();
  }

  /** The bin of a family's key of some rank, counted from 1. */
  int binOfRank(int family, long rank) {
    return SortedIndex.first(bins, bin -> between(family, 0, bin + 1) >= rank);
  }
}
