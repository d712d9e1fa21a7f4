package dev.winnow.core.internal.text;

import java.math.BigDecimal;
import java.util.Locale;

/** How names and counts are written for people. */
public final class Wording {
  private Wording() {}

  /** A choice as it is typed on the command line: {@code ADDOW_LCM} is {@code addow-lcm}. */
  public static String of(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static String count(long n) {
    return String.format(Locale.ROOT, "%,d", n);
  }

  /** "1 row", "1,200 rows". */
  public static String count(long n, String noun) {
    return count(n) + " " + noun + (n == 1 ? "" : "s");
  }

  /** A level or share in plain notation, with all its digits. */
  public static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** Four significant digits. */
  public static String rounded(double value) {
    return String.format(Locale.ROOT, "%.4g", value);
  }
}
