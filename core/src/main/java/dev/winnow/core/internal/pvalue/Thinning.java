package dev.winnow.core.internal.pvalue;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Picks the few keys of each family that must be sorted to give its {@link FamilyStats}: those up
 * to a level, and those about the median. A method that rejects nothing above the level decides the
 * same on them.
 */
public final class Thinning implements Serializable {
  private final KeyCounts counts;
  private final long[] sizes;

  /** The bins before this one are kept. */
  private final int tail;

  /** So are each family's bins from the first to the last of these. */
  private final int[] firstMiddle;

  private final int[] lastMiddle;

  /** A family's size may exceed its keys, since the absent ones count as 1. */
  public Thinning(KeyCounts counts, long[] sizes, double level) {
    this.counts = counts;
    this.sizes = sizes;
    tail = KeyCounts.bin(level, counts.bins) + 1;
    firstMiddle = new int[sizes.length];
    lastMiddle = new int[sizes.length];
    for (int f = 0; f < sizes.length; f++) {
      firstMiddle[f] = Math.max(tail, counts.binOfRank(f, Math.min(given(f), (sizes[f] + 1) / 2)));
      lastMiddle[f] = counts.binOfRank(f, Math.min(given(f), sizes[f] / 2 + 1));
    }
  }

  private long given(int family) {
    return counts.between(family, 0, counts.bins);
  }

  /** The keys, with NaN for those that need no sorting. */
  public double[] thin(double[] keys, int[] families) {
    double[] kept = new double[keys.length];
    Arrays.fill(kept, Double.NaN);
    double width = 1.0 / counts.bins;
    for (int row = 0; row < kept.length; row++) {
      double key = keys[row];
      int family = families.length == 0 ? 0 : Math.max(0, families[row]);
      // One branch, which is seldom taken, so the processor foresees it.
      int middle =
          (key > firstMiddle[family] * width ? 1 : 0)
              & (key <= (lastMiddle[family] + 1) * width ? 1 : 0);
      if (middle + (key <= tail * width ? 1 : 0) > 0) kept[row] = key;
    }

    return kept;
  }

  /** How many keys each family keeps; at least one, if it has any. */
  public long[] kept() {
    return IntStream.range(0, sizes.length)
        .mapToLong(
            f -> counts.between(f, 0, tail) + counts.between(f, firstMiddle[f], lastMiddle[f] + 1))
        .toArray();
  }

  /** The figures of a whole family, from the keys that it kept. */
  public FamilyStats stats(int family, Ranking kept, double alpha) {
    return FamilyStats.of(
            kept,
            given(family),
            sizes[family],
            counts.between(family, tail, firstMiddle[family]),
            alpha)
        .withLargeKeys(counts.between(family, 0, counts.bins / 2), counts.largest[family]);
  }
}
