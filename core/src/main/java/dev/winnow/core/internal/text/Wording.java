package dev.winnow.core.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How names and counts are written for people. */
public final class Wording {
  private Wording() {}

  /** A choice as it is typed on the command line: {@code ADDOW_LCM} is {@code addow-lcm}. */
  public static String of(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static String count(long n) {
    return format("%,d", n);
  }

  /** "1 row", "1,200 rows". */
  public static String count(long n, String noun) {
    return count(n) + " " + noun + (n == 1 ? "" : "s");
  }

  /** A number with all its digits, and with an exponent only where that saves 20 zeros or more. */
  public static String plain(double value) {
    if (!Double.isFinite(value)) return Double.toString(value);
    BigDecimal digits = BigDecimal.valueOf(value).stripTrailingZeros();
    int zeros = Math.max(-digits.scale(), digits.scale() - digits.precision());
    return zeros < 20 ? digits.toPlainString() : digits.toString().replace('E', 'e');
  }

  /** Four significant digits, without zeros at the end of the fraction. */
  public static String rounded(double value) {
    return format("%.4g", value).replaceFirst("(?:\\.0+|(\\.\\d*[1-9])0+)(?=e|$)", "$1");
  }

  /** Two significant digits, in plain notation. */
  public static String brief(double value) {
    return Double.isFinite(value)
        ? plain(new BigDecimal(value, new MathContext(2)).doubleValue())
        : plain(value);
  }

  /** A sentence from a template, the same in every locale. {@code %,d} writes a count. */
  public static String format(String template, @Nullable Object... values) {
    return String.format(Locale.ROOT, template, values);
  }
}
