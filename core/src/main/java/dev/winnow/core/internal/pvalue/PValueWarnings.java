package dev.winnow.core.internal.pvalue;

import dev.winnow.core.internal.text.Wording;
import java.util.function.Consumer;

/** What any method says about odd p-values, on arrays and in Spark alike. */
public final class PValueWarnings {
  private PValueWarnings() {}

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

  /** {@code where} is empty or names groups; {@code partial} if only the top hits were given. */
  public static String pi0Unknown(String where, boolean partial) {
    String problem = "No p-value is large enough to estimate the share of nulls" + where;
    if (!partial) return problem + ", so pi0 is 1 there and the result is BH's.";
    return problem
        + ", so the tests not given count as p = 1. That is safe, but --method bh may find more.";
  }
}
