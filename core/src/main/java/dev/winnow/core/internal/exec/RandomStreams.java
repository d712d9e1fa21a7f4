package dev.winnow.core.internal.exec;

import it.unimi.dsi.fastutil.HashCommon;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;

/** Random streams keyed by a seed and a logical index, never by a partition or the clock. */
public final class RandomStreams {
  private RandomStreams() {}

  public static UniformRandomProvider of(long seed, long index) {
    long first = hash(seed, index);
    return new XoRoShiRo128PlusPlus(first, hash(first, seed) | 1);
  }

  /** 64 well-mixed bits. */
  public static long hash(long seed, long index) {
    return mix(mix(seed + 0x9e3779b97f4a7c15L) + 0x9e3779b97f4a7c15L * (index + 1));
  }

  /** One uniform value in (0, 1). */
  public static double uniform(long seed, long index) {
    return ((hash(seed, index) >>> 12) + 0.5) * 0x1p-52;
  }

  private static long mix(long bits) {
    return HashCommon.murmurHash3(bits);
  }
}
