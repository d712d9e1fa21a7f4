package dev.winnow.core.internal.permute;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.pvalue.PKey;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/** Tail probabilities as keys, so that they do not underflow. */
final class TailKeys {
  private TailKeys() {}

  /** The distribution function of Beta(a, b), at a key. */
  static double beta(double key, double a, double b) {
    if (key == PKey.ZERO) return key;
    double x = PKey.toDouble(key);
    double value = key > 0 ? RegularizedBeta.value(x, a, b) : 0;
    if (value > 1e-280) return value;
    // So far below the mean, the hypergeometric series falls geometrically.
    double sum = 1;
    double term = 1;
    for (int j = 0; term > 1e-17 * sum; j++) {
      term *= (a + b + j) / (a + 1 + j) * x;
      sum += term;
    }
    return PKey.ofLn(
        a * PKey.ln(key) + b * Math.log1p(-x) - Math.log(a) - LogBeta.value(a, b) + Math.log(sum));
  }

  /**
   * The p-value of a score that is |t| for two sides and t for one. With infinite degrees of
   * freedom it is normal.
   */
  static double student(double score, double freedom, boolean twoSided) {
    double both = twoSided(Math.abs(score), freedom);
    return twoSided ? both : score >= 0 ? PKey.over(both, 2) : 1 - PKey.toDouble(both) / 2;
  }

  private static double twoSided(double t, double freedom) {
    if (t == Double.POSITIVE_INFINITY) return PKey.ZERO;
    if (freedom == Double.POSITIVE_INFINITY) return PKey.of(t, PScale.Z);
    if (t < 1) return RegularizedBeta.complement(t * t / (freedom + t * t), 0.5, freedom / 2);
    return beta(freedom / (freedom + t * t), freedom / 2, 0.5);
  }
}
