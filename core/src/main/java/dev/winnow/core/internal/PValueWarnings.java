package dev.winnow.spark.internal.tests;

import dev.winnow.core.adjust.internal.Census;
import dev.winnow.core.internal.Names;
import dev.winnow.spark.internal.Engine;

/** What any job says about odd p-values. */
public final class PValueWarnings {
  private PValueWarnings() {}

  /** Takes the number of zeros, and of tiny values that the output cannot carry in a double. */
  public static void warn(Engine engine, long zeros, long tiny) {
    if (zeros > 0)
      engine.warn(
          "P-values of exactly 0: "
              + Names.count(zeros)
              + ". They rank first; if they have underflowed, give them on a log scale.");
    if (tiny > 0) {
      engine.warn(
          "P-values below the range of a double: "
              + Names.count(tiny)
              + ". Decisions and text output are exact, but as doubles the results may be 0. Pass"
              + " --log-output to keep their size.");
    }
  }

  public static String topHitsOnly(Census census) {
    return "No p-value is above "
        + Names.rounded(census.largest())
        + ". If the input holds only the top hits, too much is rejected, and pi0 and lambda mean"
        + " nothing.";
  }
}
