package dev.winnow.core.internal.options;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.text.Wording;

/** Checks of options that several methods share. */
public final class Checks {
  private Checks() {}

  public static void require(boolean condition, String message) {
    if (!condition) throw new InvalidInputException(message);
  }

  /** Returns the value if it lies strictly between 0 and 1. */
  public static double fraction(String option, double value) {
    if (value > 0 && value < 1) return value;
    throw new InvalidInputException(
        option
            + " is "
            + Wording.plain(value)
            + ". Give a number between 0 and 1, such as 0.05 for 5%.");
  }

  /** Returns the value if it is at least {@code least}. */
  public static long atLeast(String option, long value, long least) {
    if (value >= least) return value;
    throw new InvalidInputException(
        option + " is " + value + ". Give a whole number of at least " + least + ".");
  }

  public static void sameLength(String what, int length, int expected) {
    if (length == expected) return;
    throw new InvalidInputException(
        "There are "
            + expected
            + " tests but "
            + length
            + " "
            + what
            + ". Give one for each test.");
  }

  public static void requireTests(boolean any) {
    require(any, "There are no tests. Give at least one p-value that is not NaN.");
  }
}
