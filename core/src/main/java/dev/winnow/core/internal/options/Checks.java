package dev.winnow.core.internal.options;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.text.Wording;
import org.jspecify.annotations.Nullable;

/** Refuses bad options and bad input, with a message that says what, where, and what to do. */
public final class Checks {
  private Checks() {}

  public static void require(boolean condition, String message) {
    if (!condition) throw new InvalidInputException(message);
  }

  /** Requires a condition, and fills in a {@link Wording#format} template only if it fails. */
  public static void require(boolean condition, String template, @Nullable Object... values) {
    if (!condition) throw invalid(template, values);
  }

  public static InvalidInputException invalid(String template, @Nullable Object... values) {
    return new InvalidInputException(Wording.format(template, values));
  }

  /** Requires a value strictly between 0 and 1. */
  public static void fraction(String option, double value) {
    require(
        value > 0 && value < 1,
        "%s is %s. Give a number between 0 and 1, such as 0.05 for 5%%.",
        option,
        Wording.plain(value));
  }

  public static void atLeast(String option, long value, long least) {
    require(value >= least, "%s is %s. Give a whole number of at least %s.", option, value, least);
  }

  public static void sameLength(String what, int length, int expected) {
    if (length != expected)
      throw invalid(
          "There are %s tests but %s %s. Give one for each test.", expected, length, what);
  }

  public static void requireTests(boolean any) {
    require(any, "There are no tests. Give at least one p-value that is not NaN.");
  }

  /**
   * The size of a family of which so many p-values are given, by {@code --total-tests} if that is
   * there.
   */
  public static long familySize(@Nullable Long totalTests, long given) {
    if (totalTests == null) return given;
    require(
        totalTests >= given,
        "--total-tests is %,d, but the input has %s. Give the number of tests in the whole study,"
            + " or leave it out.",
        totalTests,
        Wording.count(given, "test"));
    return totalTests;
  }

  /** Returns the indices of some of so many tests. */
  public static int[] indices(int[] indices, int length) {
    for (int i : indices) {
      if (i < 0 || i >= length)
        throw new InvalidInputException(
            "There is no p-value at index " + i + ". Give indices from 0 to " + (length - 1) + ".");
    }
    return indices;
  }
}
