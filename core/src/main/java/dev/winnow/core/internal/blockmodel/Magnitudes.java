package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/** How large the scores are: a histogram of their absolute values, to within 3%. */
final class Magnitudes implements Serializable {
  private static final int SHIFT = 18;

  private final long[] counts = new long[1 << (31 - SHIFT)];
  long pairs;
  long zeros;
  double least = Double.POSITIVE_INFINITY;
  double most = Double.NEGATIVE_INFINITY;

  static Magnitudes of(PairScores scores) {
    return scores.strips().reduce(Magnitudes::of, Magnitudes::merge);
  }

  private Magnitudes merge(Magnitudes other) {
    Vectors.add(counts, other.counts);
    pairs += other.pairs;
    zeros += other.zeros;
    least = Math.min(least, other.least);
    most = Math.max(most, other.most);
    return this;
  }

  private static Magnitudes of(Strip strip) {
    Magnitudes own = new Magnitudes();
    strip.pairs(
        (source, target, x) -> {
          own.counts[bin(x)]++;
          own.pairs++;
          if (x == 0) own.zeros++;
          if (x < own.least) own.least = x;
          if (x > own.most) own.most = x;
        });
    return own;
  }

  private static int bin(double x) {
    return Float.floatToRawIntBits((float) Math.abs(x)) >> SHIFT;
  }

  /** The magnitude that has so many below it. */
  double ofRank(double rank) {
    int b = 0;
    for (long below = counts[0]; below <= Math.min(rank, pairs - 1.0); ) below += counts[++b];
    return Float.intBitsToFloat((b << SHIFT) + (1 << (SHIFT - 1)));
  }

  double shareBelow(double magnitude) {
    return (double) Arrays.stream(counts, 0, bin(magnitude)).sum() / pairs;
  }
}
