package dev.winnow.core.internal.pvalue;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.internal.text.Wording;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.InverseErfc;

/**
 * A p-value of any size in one double, called a key.
 *
 * <p>A p-value in the normal range of a double is its own key, so ordinary arithmetic gives R's
 * results to the last bit. A smaller one is kept as its base-10 logarithm, which is below −307, and
 * 0 as −∞. Keys therefore compare as their p-values do. NaN is a missing value.
 */
public final class PKey {
  public static final double ZERO = Double.NEGATIVE_INFINITY;

  private static final double LOG10_MIN_NORMAL = Math.log10(Double.MIN_NORMAL);
  private static final double LN10 = Math.log(10);
  private static final double SQRT2 = Math.sqrt(2);

  /**
   * Arithmetic in single precision can put a p-value so far above 1, or its logarithm so far beyond
   * 0.
   */
  private static final double ROUNDING = 1e-6;

  private PKey() {}

  /** The key of a non-negative number. */
  public static double of(double p) {
    return p >= Double.MIN_NORMAL ? p : Math.log10(p);
  }

  /** Whether a value is missing or stands for a p-value on the scale. */
  public static boolean inRange(double value, PScale scale) {
    return Double.isNaN(value)
        || switch (scale) {
          case P -> value >= 0 && value <= 1 + ROUNDING;
          case NEGLOG10 -> value >= -ROUNDING;
          case LOG10, LN -> value <= ROUNDING;
          case Z -> true;
        };
  }

  /** The key of a value that is {@link #inRange}. */
  public static double of(double value, PScale scale) {
    return switch (scale) {
      case P -> of(Math.min(1, value));
      case NEGLOG10 -> ofLog10(Math.min(0, -value));
      case LOG10 -> ofLog10(Math.min(0, value));
      case LN -> ofLn(Math.min(0, value));
      case Z -> ofNormalScore(value);
    };
  }

  /** The keys of an array, with a message for the first value out of range. */
  public static double[] of(double[] values, PScale scale) {
    double[] keys = new double[values.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = values[i];
      if (scale == PScale.P && keys[i] >= Double.MIN_NORMAL && keys[i] <= 1) continue;
      if (!inRange(values[i], scale)) {
        throw new InvalidInputException(
            "The value at index "
                + i
                + " is "
                + values[i]
                + ", "
                + outOfRange(values[i], scale, "give NaN for it"));
      }
      keys[i] = of(values[i], scale);
    }
    return keys;
  }

  /**
   * Why a value is out of range, and the remedies. {@code ifCode} is the one for a code that stands
   * for no result.
   */
  public static String outOfRange(double value, PScale scale, String ifCode) {
    String problem =
        scale == PScale.P ? "outside 0..1. " : "which is no p-value on the scale " + scale + ". ";
    if (scale == PScale.P && value < 0 && value > -ROUNDING)
      return problem
          + "If it was computed as 1 - cdf, compute the upper tail itself; or write 0. For a"
          + " logarithm of p, pass --p-scale log10 or --p-scale ln.";
    return problem
        + (isCode(value) ? "If that is a code for a missing result, " + ifCode + ". " : "")
        + (value > 0
            ? "If this column is -log10(p), pass --p-scale neglog10; for z scores, --p-scale z."
            : "If this column is a logarithm of p, pass --p-scale log10 or --p-scale ln; for z"
                + " scores, --p-scale z.");
  }

  /**
   * Whether a value that is out of range could stand for "no result", as −1, −9 and 999 often do.
   */
  public static boolean isCode(double value) {
    return value == Math.rint(value) || Wording.plain(value).matches("-?[9.]+");
  }

  // StrictMath gives every executor the same bits, so that equal inputs stay tied.
  public static double ofLog10(double log10) {
    if (log10 < LOG10_MIN_NORMAL) return log10;
    return Math.max(Double.MIN_NORMAL, StrictMath.pow(10, log10));
  }

  public static double ofLn(double ln) {
    double log10 = ln / LN10;
    return log10 < LOG10_MIN_NORMAL ? log10 : Math.max(Double.MIN_NORMAL, StrictMath.exp(ln));
  }

  private static double ofNormalScore(double z) {
    double x = Math.abs(z) / SQRT2;
    double p = Erfc.value(x);
    return p >= Double.MIN_NORMAL ? p : ofLn(Math.log(Erfcx.value(x)) - x * x);
  }

  /** The nearest double, which is 0 below 5e-324. */
  public static double toDouble(double key) {
    return key > 0 ? key : Math.pow(10, key);
  }

  public static double log10(double key) {
    return key > 0 ? Math.log10(key) : key;
  }

  public static double ln(double key) {
    return key > 0 ? Math.log(key) : key * LN10;
  }

  /** −log10(p), never −0. */
  public static double negLog10(double key) {
    return 0 - log10(key);
  }

  /** Whether the p-value is positive but too small for a double. */
  public static boolean isTiny(double key) {
    return key < 0 && key != ZERO;
  }

  /** The key of p × factor. Zero times anything is zero. */
  public static double times(double key, double factor) {
    double product = key * factor;
    if (product >= Double.MIN_NORMAL) return product;
    return key == ZERO ? ZERO : ofLog10(log10(key) + Math.log10(factor));
  }

  /** The key of p / divisor. Zero over anything is zero. */
  public static double over(double key, double divisor) {
    double quotient = key / divisor;
    if (quotient >= Double.MIN_NORMAL) return quotient;
    return key == ZERO ? ZERO : ofLog10(log10(key) - Math.log10(divisor));
  }

  /** The quotient of two p-values, as a plain number. The second is not zero. */
  public static double ratio(double key, double otherKey) {
    return key > 0 && otherKey > 0 ? key / otherKey : Math.pow(10, log10(key) - log10(otherKey));
  }

  /** The key of 1 − (1 − p)ⁿ, the chance that the least of n uniform values is at most p. */
  public static double anyOf(double key, double n) {
    return key > 0 ? of(-Math.expm1(n * Math.log1p(-key))) : times(key, n);
  }

  /** The χ² statistic with one degree of freedom that has this p-value. */
  public static double chiSquare(double key) {
    if (key == ZERO) return Double.POSITIVE_INFINITY;
    if (key > 0) return 2 * Math.pow(InverseErfc.value(key), 2);
    // Solves x² = ln erfcx(x) − ln p; each round gains three digits.
    double square = -ln(key);
    for (int round = 0; round < 6; round++)
      square = Math.log(Erfcx.value(Math.sqrt(square))) - ln(key);
    return 2 * square;
  }

  /** For each key, 1 if its p-value is at most a level and 0 if not; NaN stays. */
  public static double[] atMost(double[] keys, double level) {
    double bar = of(level);
    double[] flags = new double[keys.length];
    for (int i = 0; i < flags.length; i++)
      flags[i] = Double.isNaN(keys[i]) ? Double.NaN : keys[i] <= bar ? 1 : 0;
    return flags;
  }
}
