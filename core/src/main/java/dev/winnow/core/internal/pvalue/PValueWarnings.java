package dev.winnow.core.internal.pvalue;

import dev.winnow.core.internal.text.Wording;
import java.util.function.Consumer;

/** What any method says about odd p-values, on arrays and in Spark alike. */
public final class PValueWarnings {
  private PValueWarnings() {}

  public static void zeros(long count, Consumer<String> warnings) {
    String template =
        "P-values of exactly 0: %,d. They rank first; if they have underflowed, give them on a log"
            + " scale.";
    if (count > 0) warnings.accept(Wording.format(template, count));
  }

  /** Takes the number of values that the output cannot carry in a double. */
  public static void tiny(long count, Consumer<String> warnings) {
    String template =
        "P-values below the range of a double: %,d. Decisions and text output are exact, but as"
            + " doubles the results may be 0. Pass --log-output to keep their size.";
    if (count > 0) warnings.accept(Wording.format(template, count));
  }

  public static void moved(long count, Consumer<String> warnings) {
    String moved = "P-values that were off their support, and were moved to its nearest point: ";
    if (count > 0) warnings.accept(moved + Wording.count(count) + ".");
  }

  /** For a family without large p-values, where the method can be told the size of the whole. */
  public static String needsTotal(double largest) {
    return topHitsOnly(largest)
        + " Pass --total-tests with the number of tests in the whole study.";
  }

  /** For a family whose method cannot be told that there are more tests. */
  public static void ofWholeFamily(FamilyStats stats, Consumer<String> warnings) {
    zeros(stats.zeros(), warnings);
    if (stats.lacksLargeValues())
      warnings.accept(topHitsOnly(stats.largest()) + " Give all the tests of the study.");
  }

  private static String topHitsOnly(double largest) {
    return "No p-value is above "
        + Wording.rounded(largest)
        + ". If the input holds only the top hits, too much is rejected, and pi0 and lambda mean"
        + " nothing.";
  }

  /** {@code where} is empty or names groups; {@code partial} if only the top hits were given. */
  public static String pi0Unknown(String where, boolean partial) {
    String problem = "No p-value is large enough to estimate the share of nulls" + where;
    if (!partial) return problem + ", so pi0 is 1 there and the result is BH's.";
    return problem
        + ", so the tests not given count as p = 1. That is safe, but --method bh may find more.";
  }
}
