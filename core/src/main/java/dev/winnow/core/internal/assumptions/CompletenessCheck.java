package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.options.PValueOptions;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;

/** Checks that the p-values were not cut at a threshold, or thinned above one as for a plot. */
public final class CompletenessCheck {
  /** Fewer tests than this show no shape. */
  private static final int LEAST_TESTS = 200;

  /** No mixture of nulls and signal has a density that is flat, and then drops to this share. */
  private static final double CLIFF = 0.2;

  private CompletenessCheck() {}

  /** Returns whether the input seems to hold all the tests that it is said to. */
  public static boolean run(PValueSurvey survey, PValueOptions<?> options, Remarks remarks) {
    // The reader of a table may have found the cause already.
    if (remarks.hasFailed(Assumption.COMPLETENESS)) return false;
    long given = survey.tests();
    if (options.statedTests() > given) {
      remarks.pass(
          Assumption.COMPLETENESS,
          "The input is stated to be the smallest of "
              + Wording.count(options.statedTests(), "p-value")
              + ".");
      return true;
    }
    String largest = Wording.rounded(PKey.toDouble(survey.largest));
    String harm = "too much is rejected, and pi0 and lambda mean nothing. ";
    double thinned = thinnedAbove(survey.counts, given);
    if (FamilyStats.lacksLargeValues(given, survey.largest)) {
      remarks.fail(
          Assumption.COMPLETENESS,
          "No p-value is above "
              + largest
              + ". If the input holds only the top hits, "
              + harm
              + options.remedyForTopHits());
    } else if (thinned < 1) {
      String detail =
          "Only %,d of %,d p-values are above %.2g. If most of the larger ones were left out,"
              + " %sGive all the tests of the study.";
      remarks.fail(
          Assumption.COMPLETENESS,
          Wording.format(
              detail, PValueBins.countAbove(survey.counts, thinned), given, thinned, harm));
    } else {
      if (given < FamilyStats.LEAST_TESTS)
        remarks.skip(
            Assumption.COMPLETENESS, "There are too few tests to tell whether some were left out.");
      else
        remarks.pass(
            Assumption.COMPLETENESS, "The p-values reach " + largest + ", and show no cut.");
      return true;
    }
    return false;
  }

  /** A p-value above which most tests seem to be absent; 1 if there is none. */
  private static double thinnedAbove(long[] counts, long tests) {
    if (tests < LEAST_TESTS) return 1;
    int first = PValueBins.above(0.3);
    // The cut may lie inside the bin that is passed over here.
    for (int cut = first; cut + 3 < counts.length; cut++) {
      double below = density(counts, cut + 1);
      double deeper = density(counts, cut + 2);
      long plateau = counts[cut + 1] + counts[cut + 2];
      double above =
          PValueBins.countAbove(counts, PValueBins.edge(cut)) / (1 - PValueBins.edge(cut));
      boolean flat =
          plateau >= Math.max(LEAST_TESTS, 0.03 * tests)
              && deeper < 1.6 * below
              && below < 1.6 * deeper;
      if (flat && Math.max(above, density(counts, cut - 1)) < CLIFF * below)
        return PValueBins.edge(cut);
    }
    return PValueBins.countAbove(counts, 0.3) < 0.01 * tests ? PValueBins.edge(first) : 1;
  }

  private static double density(long[] counts, int bin) {
    return counts[bin] / PValueBins.width(bin);
  }
}
