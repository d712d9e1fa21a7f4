package dev.winnow.core.internal.posthoc;

import dev.winnow.core.internal.bounds.Calibration;
import dev.winnow.core.internal.bounds.RegionLimits;
import dev.winnow.core.internal.bounds.RegionScore;
import dev.winnow.core.internal.bounds.RegionSet;
import dev.winnow.core.internal.bounds.RegionTests;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SimesBound;
import dev.winnow.core.internal.pvalue.SortedIndex;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A post hoc bound: its calibration and its guarantee. */
public final class PosthocProcedure {
  public final PosthocOptions options;
  private final double alpha;

  /** Takes options that were checked. */
  public PosthocProcedure(PosthocOptions options) {
    this.options = options;
    alpha = options.alpha;
  }

  public Calibration calibrate(Ranking family, RegionSet set, RegionTests tests) {
    Checks.require(
        !options.usesRegions() || set.distinct() > 0,
        "No region holds a test. Check that the regions' labels or coordinates are those of the"
            + " input.");
    long m = family.size();
    return switch (options.bound) {
      case ARI -> new Calibration(set, SimesBound.closed(family, m, alpha), null);
      case SIMES -> new Calibration(set, SimesBound.of(family, alpha, m), null);
      case BONFERRONI -> new Calibration(set, SimesBound.bonferroni(alpha, m), null);
      case FISHER -> new Calibration(set, FisherBound.of(family, alpha), null);
      case DKW -> new Calibration(set, null, dkw(set, tests, alpha));
      case HOLM -> new Calibration(set, null, holm(set, tests));
      case HYBRID ->
          new Calibration(
              set,
              SimesBound.of(family, (1 - options.gamma) * alpha, m),
              dkw(set, tests, options.gamma * alpha));
    };
  }

  /** The floor comes after the square; in the order printed in 4.4.1 the bound fails. */
  private static RegionLimits dkw(RegionSet set, RegionTests tests, double alpha) {
    long regions = set.distinct();
    Checks.require(
        alpha / regions < 0.5,
        "The DKW inequality needs a level below 0.5 in each region. Lower --alpha.");
    double[] least = tests.least(new RegionScore.Dkw(Math.sqrt(Math.log(regions / alpha) / 2)));
    long[] zeta = new long[least.length];
    Arrays.setAll(zeta, r -> Math.min(set.sizes[r], (long) (least[r] * least[r])));
    return set.limits(zeta, alpha / regions);
  }

  private RegionLimits holm(RegionSet set, RegionTests tests) {
    long regions = set.distinct();
    double[] clearing = options.refine ? clearingScores(set, tests) : new double[0];
    while (true) {
      // Finds the level at which the step-down refinement (thesis, B.2) ends, without reading the
      // tests again. The margin leaves ties to the pass that follows.
      for (long left;
          (left = SortedIndex.countBelow(clearing, regions * (1 + 1e-9))) < regions && left > 0; )
        regions = left;
      double[] least = tests.least(new RegionScore.Holm(alpha / regions));
      long[] zeta = Arrays.stream(least).mapToLong(left -> left > 0 ? 0 : (long) -left).toArray();
      long open =
          IntStream.range(0, zeta.length).filter(r -> set.isDistinct(r) && zeta[r] > 0).count();
      if (!options.refine || open == 0 || open >= regions) return set.limits(zeta, alpha / regions);
      regions = open;
    }
  }

  /** The {@link RegionScore.Clearing} score of each distinct region, ascending. */
  private double[] clearingScores(RegionSet set, RegionTests tests) {
    double[] least = tests.least(new RegionScore.Clearing(alpha));
    int[] distinct = IntStream.range(0, least.length).filter(set::isDistinct).toArray();
    return Arrays.stream(KeySort.gather(least, distinct)).sorted().toArray();
  }

  public String guarantee() {
    String fixed = ", and the regions were fixed without seeing the p-values.";
    return "With probability at least "
        + BigDecimal.ONE.subtract(BigDecimal.valueOf(alpha)).stripTrailingZeros().toPlainString()
        + ", no selection, however it was picked, holds more false positives than its bound"
        + switch (options.bound) {
          case ARI, SIMES -> ", if the null p-values are independent or positively dependent.";
          case BONFERRONI -> ", under any dependence.";
          case FISHER -> ", if the null p-values are independent.";
          case DKW ->
              ", if the p-values within each region are independent (linkage disequilibrium breaks"
                  + " this)"
                  + fixed;
          case HOLM ->
              " and no rejected test is false, under any dependence, if the regions were fixed"
                  + " without seeing the p-values.";
          case HYBRID ->
              ", if the p-values are independent (linkage disequilibrium breaks this)" + fixed;
        };
  }
}
