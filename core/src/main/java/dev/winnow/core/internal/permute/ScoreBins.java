package dev.winnow.core.internal.permute;

import dev.winnow.core.internal.pvalue.PKey;
import java.util.function.DoubleUnaryOperator;

/** Bins of scores, 32 to each doubling, from the highest down. The first and the last are open. */
final class ScoreBins {
  static final int COUNT = 384;
  private static final int SHIFT = 47;
  private static final long TOP = Double.doubleToLongBits(512) >> SHIFT;

  /** Covers the rounding of a tail probability. */
  private static final double MARGIN = 1e-9;

  /** The least and the greatest key that a score in each bin can have. */
  final double[] least = new double[COUNT];

  final double[] greatest = new double[COUNT];

  ScoreBins(DoubleUnaryOperator leastKey, DoubleUnaryOperator greatestKey) {
    for (int bin = 0; bin < COUNT; bin++) {
      least[bin] =
          bin == 0 ? PKey.ZERO : PKey.times(leastKey.applyAsDouble(floor(bin - 1)), 1 - MARGIN);
      greatest[bin] =
          bin == COUNT - 1
              ? 1
              : Math.min(1, PKey.times(greatestKey.applyAsDouble(floor(bin)), 1 + MARGIN));
    }
  }

  static int of(double score) {
    return (int)
        Math.max(0, Math.min(COUNT - 1, TOP - (Double.doubleToRawLongBits(score) >> SHIFT)));
  }

  /** The least score of a bin. */
  static double floor(int bin) {
    return bin == COUNT - 1
        ? Double.NEGATIVE_INFINITY
        : Double.longBitsToDouble((TOP - bin) << SHIFT);
  }
}
