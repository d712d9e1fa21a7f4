package dev.winnow.core.internal.consensus;

import dev.winnow.core.internal.exec.Partitioned;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;

/** How many networks show each observed pair whose lower node lies in a range. */
public final class PairCounts implements Serializable {
  static final int MAX_NODES = 1 << 23;
  static final int MAX_NETWORKS = (1 << 16) - 1;

  /** Takes a pair, the lower node first. */
  @FunctionalInterface
  public interface CountVisitor {
    void visit(int low, int high, int count);
  }

  public final int first;
  public final int end;

  /** Each pair packed with its count, ascending. */
  private final long[] pairs;

  /** Takes each observation {@link #pack packed} with its network, and reorders those. */
  public PairCounts(int first, int end, long[] observed) {
    this.first = first;
    this.end = end;
    LongArrays.radixSort(observed);
    int size = 0;
    long last = -1;
    for (long observation : observed) {
      if (observation >> 16 != last >> 16) observed[size++] = (observation & ~0xffffL) + 1;
      else if (observation != last) observed[size - 1]++;
      last = observation;
    }
    pairs = Arrays.copyOf(observed, size);
  }

  public static long pack(int one, int other, int tag) {
    return (long) Math.min(one, other) << 40 | (long) Math.max(one, other) << 16 | tag;
  }

  public static int low(long packed) {
    return (int) (packed >> 40);
  }

  private static int high(long packed) {
    return (int) (packed >> 16) & 0xffffff;
  }

  /** The nodes that some network links. */
  static BitSet linked(Partitioned<PairCounts> counts) {
    return counts.reduce(
        pairs -> {
          BitSet linked = new BitSet();
          pairs.forEach(
              (low, high, count) -> {
                linked.set(low);
                linked.set(high);
              });
          return linked;
        },
        (one, other) -> {
          one.or(other);
          return one;
        });
  }

  public int size() {
    return pairs.length;
  }

  public void forEach(CountVisitor visitor) {
    forEach(first, end, visitor);
  }

  /** Visits the pairs whose lower node is in a range. */
  public void forEach(int from, int to, CountVisitor visitor) {
    for (int at = -Arrays.binarySearch(pairs, (long) from << 40) - 1;
        at < pairs.length && low(pairs[at]) < to;
        at++) visitor.visit(low(pairs[at]), high(pairs[at]), (int) pairs[at] & 0xffff);
  }

  public int count(int one, int other) {
    long pair = pack(one, other, 0);
    int at = -Arrays.binarySearch(pairs, pair) - 1;
    return at < pairs.length && pairs[at] >> 16 == pair >> 16 ? (int) pairs[at] & 0xffff : 0;
  }
}
