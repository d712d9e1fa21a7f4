package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.weighted.Pi0;
import dev.winnow.core.weighted.WeightedMethod;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A method of weighting, which learns the weights of groups wherever their keys lie. */
public final class WeightedProcedure {
  /** With fewer BH discoveries for each group, fitted weights raise the error rate noticeably. */
  private static final int ENOUGH_DISCOVERIES = 100;

  /** With fewer tests, a group's estimated share of nulls is often far too low. */
  private static final int ENOUGH_TESTS = 50;

  private final WeightedOptions options;
  private final WeightedMethod method;
  private final Pi0 pi0;
  private final double alpha;
  private final double beta;

  /** Takes options that were checked. */
  public WeightedProcedure(WeightedOptions options) {
    this.options = options;
    method = options.method;
    pi0 = options.pi0;
    alpha = options.alpha;
    beta = options.beta;
  }

  public static void requireFewGroups(int groups) {
    Checks.require(
        groups <= WeightedOptions.MAX_GROUPS,
        "There are %,d groups, over the limit of 100,000. If the column is a measurement, pass it"
            + " as --covariate.",
        groups);
  }

  public String guarantee() {
    return "The false discovery rate is at most "
        + Wording.plain(alpha)
        + " in the limit of many tests in every group, if null p-values are uniform or larger"
        + " within every group, "
        + switch (method) {
          case CROSS ->
              "tests are at most weakly dependent, and the folds are independent of each other.";
          case ABH, HZZ -> "and tests are at most weakly dependent.";
          case ADDOW, ADDOW_LCM, PRO1, PRO2 ->
              "tests are at most weakly dependent, and the signal is strong; with weak signal it"
                  + " can be far higher.";
          case SADDOW ->
              Wording.format(
                  "tests are at most weakly dependent, and the signal is strong; with independent"
                      + " tests and no signal it is at most %s + %s.",
                  Wording.plain(alpha), Wording.plain(beta));
        };
  }

  /**
   * Takes at least one test. {@code knownShares} replaces the estimated shares of nulls, as studies
   * need.
   */
  public Weighting decide(SortedGroups grouped, Tasks tasks, double @Nullable [] knownShares) {
    List<GroupProfile> profiles = GroupProfile.of(grouped, options.hasFolds() ? options.folds : 0);
    GroupProfile all = profiles.get(profiles.size() - 1);
    double[] shares = knownShares == null ? all.nullShares(pi0) : knownShares;
    double preTest =
        method == WeightedMethod.SADDOW
            ? PreTest.pValue(tasks, all, alpha, options.replicates, options.seed)
            : Double.NaN;
    double crossCeiling = pi0 == Pi0.STOREY ? GroupProfile.LAMBDA : 1;
    WeightingSteps fit = new WeightingSteps(grouped, all, shares);
    Weighting weighting =
        switch (method) {
          case CROSS -> fit.bh(CrossWeights.of(profiles, pi0, alpha), crossCeiling);
          case ADDOW -> fit.choose(fit.exact(alpha, 0));
          case SADDOW ->
              preTest <= beta ? fit.choose(fit.exact(alpha, 0)) : fit.bh(fit.equal(1), 1);
          case ADDOW_LCM -> fit.bh(fit.spend(fit.relax(alpha, 0).thresholds), 1);
          case ABH -> fit.bh(fit.equal(1 / fit.meanShare), 1);
          case HZZ -> fit.bh(fit.odds(), 1);
          case PRO1 -> fit.choose(fit.firstStage());
          case PRO2 -> fit.bh(fit.spendKeys(fit.firstStage()), 1);
        };
    weighting.preTest = preTest;

    weighting.rejectedByBh = fit.rejections(fit.equal(1));
    long groups = Arrays.stream(all.sizes).filter(size -> size > 0).count();
    boolean weak = weighting.rejectedByBh < ENOUGH_DISCOVERIES * groups;
    checkGroups(weighting, all, groups > 1 && weak);
    if (weighting.totalRejected() <= weighting.rejectedByBh) {
      weighting.whyNoGain =
          groups > 1 && 2 * unseen(profiles) > fit.m
              ? "Most groups lie wholly in one fold, so the other folds say nothing about them. Use"
                  + " larger groups that cut across the folds."
              : whyNoGain(groups, fit.meanShare, preTest, weak);
    }
    return weighting;
  }

  /** The tests whose group is absent from the folds that their weight is learnt on. */
  private static long unseen(List<GroupProfile> profiles) {
    List<GroupProfile> training = profiles.subList(0, profiles.size() - 1);
    long[] sizes = profiles.get(training.size()).sizes;
    return IntStream.range(0, sizes.length)
        .filter(g -> training.stream().anyMatch(others -> others.sizes[g] == 0))
        .mapToLong(g -> sizes[g])
        .sum();
  }

  private void checkGroups(Weighting weighting, GroupProfile all, boolean weak) {
    boolean fellBack = weighting.preTest > beta;
    Set<WeightedMethod> safe = Set.of(WeightedMethod.CROSS, WeightedMethod.ABH, WeightedMethod.HZZ);
    if (!options.hasFolds())
      weighting.remarks.pass(
          Assumption.OVERFITTING,
          "The groups have tests and discoveries enough for " + method + ".");
    if (weak && !fellBack && !safe.contains(method)) {
      weighting.remarks.fail(
          Assumption.OVERFITTING,
          Wording.format(
              "The signal is too weak for %s: BH finds under %s for each group, so the weights"
                  + " overfit and the false discovery rate may be well above the level. Use"
                  + " --method cross.",
              method, ENOUGH_DISCOVERIES));
    }
    long small = Arrays.stream(all.sizes).filter(size -> size > 0 && size < ENOUGH_TESTS).count();
    if (small > 0 && pi0 == Pi0.STOREY && !options.hasFolds() && !fellBack) {
      weighting.remarks.fail(
          Assumption.OVERFITTING,
          Wording.format(
              "Groups of under %s tests: %,d. Their shares of nulls cannot be estimated, so %s may"
                  + " reject far too much in them. Use --method cross.",
              ENOUGH_TESTS, small, method));
    }
    if (method == WeightedMethod.ADDOW_LCM && weighting.totalRejected() < weighting.rejectedByBh) {
      weighting.remarks.warn(
          "The cutoffs of addow-lcm fall just under a group's last p-value and its ties, however"
              + " small, and here that loses some of BH's discoveries. Use --method cross.");
    }
  }

  private String whyNoGain(long groups, double meanShare, double preTest, boolean weak) {
    if (preTest > beta)
      return "The pre-test found no clear signal (p = "
          + Wording.rounded(preTest)
          + "), so plain BH was used.";
    if (method == WeightedMethod.ABH || method == WeightedMethod.HZZ) {
      if (pi0 == Pi0.ONE) return "With --pi0 one this method is plain BH.";
      String share = Wording.rounded(meanShare);
      return "This method gains only from the share of nulls, which is " + share + ".";
    }
    if (groups == 1) return "All tests are in one group, so there is nothing to weight.";
    return weak
        ? "There are too few discoveries to learn weights from. Fewer groups may help."
        : "The groups are about equally rich in signal, so the covariate says little.";
  }

  /** The steps from which the methods are made. */
  private final class WeightingSteps {
    final SortedGroups grouped;
    final GroupProfile profile;
    final double[] shares;
    final double[] prices;
    final double meanShare;
    final long m;

    WeightingSteps(SortedGroups grouped, GroupProfile profile, double[] shares) {
      this.grouped = grouped;
      this.profile = profile;
      this.shares = shares;
      prices = profile.prices(shares);
      meanShare = Weighting.meanShare(profile.sizes, shares);
      m = profile.tests();
    }

    double[][] each(IntToDoubleFunction value) {
      return IntStream.range(0, shares.length)
          .mapToObj(g -> new double[] {value.applyAsDouble(g)})
          .toArray(double[][]::new);
    }

    double[][] equal(double weight) {
      return each(g -> weight);
    }

    /** HZZ's weights: the odds of signal. They are undefined if every share is 1; that is BH. */
    double[][] odds() {
      return meanShare >= 1 ? equal(1) : each(g -> (1 - shares[g]) / (shares[g] * (1 - meanShare)));
    }

    /** Weights in proportion to thresholds, which use the whole budget (2.3.3). */
    double[][] spend(double[] chosen) {
      // A p-value too small for a double costs nothing, but weight 0 would not reject it.
      double[] thresholds = new double[chosen.length];
      Arrays.setAll(thresholds, g -> Math.max(chosen[g], profile.hasTinyValue(g) ? 1e-300 : 0));
      double cost =
          IntStream.range(0, prices.length).mapToDouble(g -> prices[g] * thresholds[g]).sum();
      return cost > 0 ? each(g -> thresholds[g] / cost * m) : equal(1 / meanShare);
    }

    double[][] spendKeys(double[] keys) {
      return spend(Arrays.stream(keys).map(PKey::toDouble).toArray());
    }

    Relaxation relax(double rate, double budget) {
      return new Relaxation(profile.hulls, prices, rate, budget, Double.POSITIVE_INFINITY);
    }

    double[] exact(double rate, double budget) {
      return ExactChoice.of(grouped, relax(rate, budget));
    }

    double[] firstStage() {
      return exact(0, alpha * Math.max(rejections(equal(1 / meanShare)), rejections(odds())));
    }

    long rejections(double[][] weights) {
      return new WeightedBh(weights, alpha, 1, m).rejections(grouped);
    }

    Weighting bh(double[][] weights, double ceiling) {
      return Weighting.of(
          grouped, shares, weights, new WeightedBh(weights, alpha, ceiling, m).cutoffs(grouped));
    }

    Weighting choose(double[] cutoffs) {
      return Weighting.of(grouped, shares, spendKeys(cutoffs), each(g -> cutoffs[g]));
    }
  }
}
