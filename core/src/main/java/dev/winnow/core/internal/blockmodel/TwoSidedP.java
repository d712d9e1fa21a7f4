package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.pvalue.PKey;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/**
 * The two-sided p-value of a score, as a key.
 *
 * <p>The normal tail of Fisher's z is too light by a factor of about exp(z⁴ / 12(n − 3)). With few
 * samples of many variables that alone gives false edges, and Student's exact law is then used.
 */
public final class TwoSidedP implements DoubleUnaryOperator, Serializable {
  public static final TwoSidedP NORMAL = new TwoSidedP(0);

  /** The factor that is allowed at Bonferroni's threshold. */
  private static final double MOST_ERROR = 1.5;

  /** Below this score the exact p-value is the smaller one. */
  private static final double TAIL = 1;

  /** 0 for the normal law. */
  private final long samples;

  private TwoSidedP(long samples) {
    this.samples = samples;
  }

  /** For Fisher's z of the correlations of so many samples and variables. */
  public static TwoSidedP ofCorrelations(long samples, int variables) {
    double threshold = Normal.upperQuantile(0.05 / variables / (variables - 1));
    return Math.pow(threshold, 4) / 12 / (samples - 3) > Math.log(MOST_ERROR)
        ? new TwoSidedP(samples)
        : NORMAL;
  }

  @Override
  public double applyAsDouble(double score) {
    double normal = PKey.of(score, PScale.Z);
    if (samples == 0 || Math.abs(score) < TAIL) return normal;
    double unexplained = Math.pow(Math.cosh(score / Math.sqrt(samples - 3.0)), -2);
    double half = (samples - 2) / 2.0;
    double exact = RegularizedBeta.value(unexplained, half, 0.5);
    // The power bounds the p-value where that underflows.
    return Math.max(
        normal,
        exact >= Double.MIN_NORMAL
            ? exact
            : PKey.ofLn(Math.min(half * Math.log(unexplained), Math.log(Double.MIN_NORMAL))));
  }
}
