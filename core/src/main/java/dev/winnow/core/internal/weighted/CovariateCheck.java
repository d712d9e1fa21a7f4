package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.assumptions.PValueBins;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.assumptions.TestLayout;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Evidence;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * Checks that the groups are independent of the null p-values, by whether each group's large
 * p-values are flat.
 *
 * <p>Signal can tilt a group towards small p-values, and never towards large ones. Conservative
 * tests, such as those of genes with few reads, can, and that is harmless. But a covariate that
 * sorts the nulls by their p-values tilts some groups up only by tilting others down as much.
 */
final class CovariateCheck {
  /** Above the first cut a tilt shows most clearly. Above the second, signal adds next to none. */
  private static final double MIDDLING = 0.05;

  private static final double LARGE = 0.3;

  /**
   * The tilt of the rising groups, in standard deviations of a p-value, from which the error rate
   * starts to slip.
   */
  private static final double TOLERATED = 0.04;

  private static final int MAX_DRAWN = 300;

  /** The squared tilts above one cut, summed over the groups that rise and over those that fall. */
  private record Tilts(double rising, double falling, int groups, long tests) {
    static Tilts of(Collection<long[]> groups, double cut) {
      double[] tilts = groups.stream().mapToDouble(own -> PValueBins.tilt(own, cut)).toArray();
      double rising = Arrays.stream(tilts).map(tilt -> tilt > 0 ? tilt * tilt : 0).sum();
      long tests = groups.stream().mapToLong(own -> PValueBins.countAbove(own, cut)).sum();
      return new Tilts(rising, Vectors.dot(tilts, tilts) - rising, tilts.length, tests);
    }

    /**
     * Whether one of the sums is beyond chance. For flat groups it has the mean G/2 and the
     * variance 5G/4, and is about a gamma variable.
     */
    boolean shows(double sum, double chance, double designEffect) {
      return RegularizedGamma.Q.value(groups / 5.0, sum / designEffect / 2.5) < chance;
    }

    double size() {
      return Math.sqrt(Math.max(0, rising - groups / 2.0) / Math.max(1, tests));
    }
  }

  private CovariateCheck() {}

  static void run(PValueSurvey survey, TestLayout layout, Remarks remarks) {
    Collection<long[]> groups = survey.byFamily.values();
    if (groups.size() < 2) {
      remarks.pass(Assumption.COVARIATE, "All tests are in one group.");
      remarks.warn(
          "All tests are in one group, as under a constant covariate or --bins 1, so nothing is"
              + " weighted. Any gain over BH comes from the estimate of pi0. Give a covariate that"
              + " varies, or use adjust.");
      return;
    }
    Tilts middling = Tilts.of(groups, MIDDLING);
    Tilts large = Tilts.of(groups, LARGE);
    boolean offset = middling.size() > TOLERATED && large.falling > 0.4 * large.rising;
    // With one rising and one falling group, weak signal beside conservative tests looks just
    // alike.
    double chance = groups.size() == 2 ? 1e-4 : 0.01;
    // The design effect costs a pass, so it is asked for last.
    DoublePredicate shows =
        effect ->
            (offset
                    && middling.shows(middling.rising, 0.002, effect)
                    && large.shows(large.falling, chance, effect))
                || takesSmallValues(groups, effect);
    DoubleSummaryStatistics shares =
        groups.stream().mapToDouble(CovariateCheck::percentLarge).summaryStatistics();
    String figure =
        Wording.format(
            "From %.0f%% to %.0f%% of a group's p-values are above 0.5",
            shares.getMin(), shares.getMax());
    if (shows.test(1) && shows.test(layout.designEffect())) {
      String detail =
          "The covariate is not independent of the null p-values. %s, and some groups have gained"
              + " the large p-values that others lack. The weights then reward noise. Use a"
              + " covariate that is no result of the test, such as mean expression or allele"
              + " frequency, or use adjust.%s";
      String linkage =
          layout.hasPlaces()
              ? ""
              : " Linked tests that share the covariate look the same; if these may be, add their"
                  + " chromosomes and positions.";
      remarks.fail(Assumption.COVARIATE, Wording.format(detail, figure, linkage), evidence(groups));
    } else {
      remarks.pass(
          Assumption.COVARIATE, figure + ", which signal, conservative tests and chance explain.");
    }
  }

  /**
   * Whether some groups have hardly any large p-value while the others lack small ones, as under a
   * label such as "significant".
   */
  private static boolean takesSmallValues(Collection<long[]> groups, double designEffect) {
    double taken = 0;
    double tests = 0;
    double small = 0;
    for (long[] own : groups) {
      long size = Arrays.stream(own).sum();
      long ownSmall = size - PValueBins.countAbove(own, MIDDLING);
      if (size >= 20 && percentLarge(own) < 10) {
        taken += ownSmall;
      } else {
        tests += size;
        small += ownSmall;
      }
    }
    double lacking = MIDDLING * tests - small;
    return taken > lacking / 2
        && lacking
            > Math.max(0.1 * MIDDLING * tests, 3 * Math.sqrt(designEffect * MIDDLING * tests));
  }

  private static double percentLarge(long[] counts) {
    return 100.0 * PValueBins.countAbove(counts, 0.5) / Arrays.stream(counts).sum();
  }

  private static Evidence evidence(Collection<long[]> groups) {
    double[] shares =
        groups.stream().limit(MAX_DRAWN).mapToDouble(CovariateCheck::percentLarge).toArray();
    double[] numbers = IntStream.rangeClosed(1, shares.length).asDoubleStream().toArray();
    return new Evidence(
        "Large p-values by group",
        "Signal takes a group below the line, and never above it.",
        "Group, in the order of the table of groups",
        "P-values above 0.5, %",
        numbers,
        shares,
        Arrays.stream(shares).map(share -> 50).toArray());
  }
}
