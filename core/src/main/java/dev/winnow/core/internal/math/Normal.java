package dev.winnow.core.internal.math;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The standard normal distribution, accurate in its tails. */
public final class Normal {
  private static final double SQRT2 = Math.sqrt(2);

  private Normal() {}

  public static double above(double z) {
    return Erfc.value(z / SQRT2) / 2;
  }

  /** The score with this share above it. */
  public static double upperQuantile(double share) {
    return SQRT2 * InverseErfc.value(2 * share);
  }

  /** About the normal score of a chi-square statistic, by Wilson and Hilferty's cube root. */
  public static double ofChiSquare(double statistic, double freedom) {
    double variance = 2 / (9 * freedom);
    return (Math.cbrt(statistic / freedom) - 1 + variance) / Math.sqrt(variance);
  }
}
