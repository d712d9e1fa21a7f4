package dev.winnow.spark.internal.compare;

import java.io.Serializable;

/**
 * A Bloom filter of well-mixed hashes that keeps each in one word. A look takes one read of memory,
 * where Spark's own filter takes several.
 */
final class KeyFilter implements Serializable {
  /** About one in 200 other hashes then passes, at most. */
  private static final int KEYS_IN_WORD = 4;

  private final long[] words;

  KeyFilter(long keys) {
    words = new long[2 * Integer.highestOneBit((int) (keys / KEYS_IN_WORD) + 1)];
  }

  /** Four of 64 bits. A shift takes only the low six bits of its count. */
  private static long bits(long mixed) {
    return 1L << (mixed >>> 58)
        | 1L << (mixed >>> 52)
        | 1L << (mixed >>> 46)
        | 1L << (mixed >>> 40);
  }

  void add(long hash) {
    words[(int) hash & (words.length - 1)] |= bits(hash);
  }

  /**
   * For each of some hashes, 0 if the filter may have it. A loop without branches waits for many
   * reads of memory at once.
   */
  void findAbsent(long[] hashes, int count, long[] absent) {
    for (int i = 0; i < count; i++)
      absent[i] = bits(hashes[i]) & ~words[(int) hashes[i] & (words.length - 1)];
  }
}
