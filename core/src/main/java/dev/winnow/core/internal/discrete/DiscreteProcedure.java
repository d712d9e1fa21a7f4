package dev.winnow.core.internal.discrete;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.discrete.DiscreteMethod;
import dev.winnow.core.internal.assumptions.PValueChecks;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.discrete.Terms.TermKind;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.pvalue.Decision;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.pvalue.StepScores;
import dev.winnow.core.internal.pvalue.Stepwise;
import dev.winnow.core.internal.text.Wording;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A method for discrete tests, which decides on one family wherever its tests lie. */
public final class DiscreteProcedure implements Serializable {
  /** The support points that one window holds. */
  public static final long WINDOW_SIZE = 2_000_000;

  private static final int TARONE_GRID = 1024;

  public final DiscreteMethod method;
  public final double alpha;
  public final boolean mid;
  private final @Nullable Double lambda;
  final long seed;
  private final boolean critical;
  private final boolean estimatesDispersion;

  /** Takes options that were checked. */
  public DiscreteProcedure(DiscreteOptions options) {
    method = options.method;
    alpha = options.alpha;
    mid = options.midP;
    lambda = options.resolved().lambda;
    seed = options.seed;
    critical = options.criticalValues;
    estimatesDispersion = options.dispersion != null && options.dispersion.estimated();
  }

  /** Whether the p-values are yet to be {@link DiscreteAnswers#drawKeys drawn} and given to BH. */
  public boolean isRandomized() {
    return method == DiscreteMethod.RANDOMIZED_BH;
  }

  public boolean hasAdjustedValues() {
    return switch (method) {
      case AHSD, HSD, HBR, HEYSE, DBY, DBL, RANDOMIZED_BH, BH -> true;
      case AHSU, HSU, RBH, TARONE, GILBERT, PLUGIN_HSU -> false;
    };
  }

  /** What is controlled, under which assumption. */
  public String guarantee() {
    return promise()
        + (estimatesDispersion ? ", with the estimated dispersion taken as exact" : "");
  }

  private String promise() {
    String level = Wording.plain(alpha);
    String fdr = "The false discovery rate is at most " + level;
    String fwer = "The chance of any false discovery is at most " + level;
    String unproven =
        " has no proven guarantee: it aims at a false discovery rate of "
            + level
            + " for independent tests, and can exceed it";
    return switch (method) {
      case AHSU, AHSD, HSU, HSD, HBR, RBH, DBL -> fdr + " if the tests are independent";
      case RANDOMIZED_BH -> fdr + ", over the random draws too, if the tests are independent";
      case DBY -> fdr + " under any dependence between the tests";
      case TARONE -> fwer + " under any dependence between the tests";
      case HEYSE, PLUGIN_HSU -> "The method " + method + unproven;
      case GILBERT, BH ->
          mid && method == DiscreteMethod.BH
              ? "BH on mid-p values" + unproven
              : fdr + " if the tests are independent or positively dependent (PRDS)";
    };
  }

  /** Checks what the guarantee assumes, for options whose test is settled. */
  public static void check(
      DiscreteOptions options,
      DispersionCheck dispersion,
      long tests,
      long families,
      long rejected,
      IntFunction<String> label,
      Remarks remarks) {
    long discoveries = options.method == DiscreteMethod.TARONE ? 0 : rejected;
    dispersion.run(
        options,
        PValueChecks.threshold(options.alpha, discoveries, families, tests),
        label,
        remarks);
    if (options.method != DiscreteMethod.DBY && options.method != DiscreteMethod.TARONE)
      remarks.skip(
          Assumption.INDEPENDENCE,
          "Winnow does not check it on counts. --method dby allows any dependence.");
  }

  /** Decides on a family of at least one test. */
  public Verdict decide(Partitioned<Catalog> catalogs, ExactTest test, long windowSize) {
    DiscreteFamily family = DiscreteFamily.of(catalogs, test, mid, windowSize);
    long m = family.m;
    Verdict verdict =
        switch (method) {
          case AHSU -> heterogeneousStepUp(family, m, StepRule.UNREJECTED);
          case HSU -> heterogeneousStepUp(family, m, m);
          case PLUGIN_HSU -> plugIn(family);
          case AHSD -> adjust(family, rule(TermKind.ODDS, m, StepRule.UNREJECTED), false);
          case HSD -> adjust(family, rule(TermKind.ODDS, m, m), false);
          case HBR -> adjust(family, blanchardRoquain(m, requireNonNull(lambda)), true);
          case HEYSE -> adjust(family, rule(TermKind.CDF, m, m), true);
          case DBY -> adjust(family, benjaminiYekutieli(m), true);
          case DBL -> adjust(family, rule(TermKind.HAZARD, m, m), false);
          case BH -> adjust(family, rule(TermKind.NONE, m, m), true);
          case RBH -> rescaled(family);
          case TARONE, GILBERT -> tarone(family);
          case RANDOMIZED_BH ->
              withCriticalValues(
                  new Verdict(Double.NaN, false, 1), () -> CriticalValues.linear(m, alpha));
        };
    verdict.rejectedByBh = family.bh(m, alpha, false, 1).rank;
    return family.count(verdict, mid);
  }

  private StepRule rule(TermKind kind, long m, long summed) {
    return new StepRule(new Terms(kind, mid), m, alpha, summed);
  }

  private StepRule blanchardRoquain(long m, double cut) {
    Terms cdf = new Terms(TermKind.CDF, mid);
    return new StepRule(cdf, m, alpha, StepRule.UNREJECTED, 1 / (1 - cut), cut);
  }

  private StepRule benjaminiYekutieli(long m) {
    Terms cdf = new Terms(TermKind.CDF, mid);
    return new StepRule(cdf, m, alpha, m, StepScores.harmonic(m), Double.POSITIVE_INFINITY);
  }

  /**
   * A level at which BH rejects no more than HSU does (Lemma 3.3.2); halved for mid-p values, whose
   * F(t) reaches 2t.
   */
  private double safeLevel() {
    return alpha / (1 + alpha) / (mid ? 2 : 1) * (1 - 10 * Sweep.TOLERANCE);
  }

  private Verdict heterogeneousStepUp(DiscreteFamily family, long nulls, long summed) {
    StepRule odds = rule(TermKind.ODDS, family.m, nulls);
    double last = family.lastCriticalValue(odds, safeLevel()).passing;
    StepRule rule = new StepRule(new Terms(TermKind.SCALED, mid, last, 1), family.m, alpha, summed);
    // Only the p-values that BH at the safe level leaves open need the supports.
    double sure = family.surelyRejectedBelow(safeLevel(), mid);
    DiscreteFamily.Crossing crossing = family.stepUp(rule, sure, Sweep.justAbove(last));
    return withCriticalValues(
        new Verdict(crossing.rank > 0 ? crossing.key : Math.nextDown(sure), mid, 1),
        () -> criticalValues(family, rule, Sweep.justAbove(last)));
  }

  private Verdict plugIn(DiscreteFamily family) {
    double cut = requireNonNull(lambda);
    boolean useMid = mid;
    double[] cuts = {Sweep.justAbove(cut)};
    long[] below = family.countBelow(cuts, (catalog, margin, cell) -> catalog.key(cell, useMid));
    long above = family.m - below[0];
    long nulls = Math.min(family.m, (long) Math.ceil((1 + above) / (1 - cut) - 1e-9));
    return heterogeneousStepUp(family, nulls, nulls);
  }

  private Verdict adjust(DiscreteFamily family, StepRule rule, boolean up) {
    double high = Sweep.justAbove(rule.ceiling());
    SortedRun flats = family.adjust(rule, up, high);
    Stepwise.Score given = run -> i -> run.tags[i];
    Ranking ranking = Ranking.of(flats);
    Decision decision =
        up ? Stepwise.up(ranking, given, 1, alpha) : Stepwise.down(ranking, given, alpha);
    Verdict verdict = new Verdict(decision.rejected > 0 ? decision.threshold : Double.NaN, mid, 1);
    verdict.adjusted = decision.curve.apply(flats);
    return withCriticalValues(verdict, () -> criticalValues(family, rule, high));
  }

  private CriticalValues criticalValues(DiscreteFamily family, StepRule rule, double high) {
    if (method == DiscreteMethod.BH) return CriticalValues.linear(family.m, alpha);
    // Every point below this passes at rank 1, so only the last of them matters.
    double low =
        Math.min(safeLevel() / family.m / rule.factor(), Math.min(high, rule.ceiling()) / 2);
    return CriticalValues.join(
        family.sweep(rule.terms(), low, high, sums -> CriticalValues.of(sums, rule)));
  }

  private Verdict rescaled(DiscreteFamily family) {
    StepRule odds = rule(TermKind.ODDS, family.m, family.m);
    double failing = family.lastCriticalValue(odds, safeLevel()).failing;
    double level = Rescaling.level(family, alpha, mid, safeLevel() / family.m, failing);
    return withCriticalValues(
        new Verdict(family.bh(family.m, level, mid, 1).key, mid, 1),
        () -> CriticalValues.linear(family.m, level));
  }

  /**
   * Tarone's and Gilbert's procedures. A mid-p value's null distribution takes it back to the
   * ordinary p-value, so both decide on ordinary p-values.
   */
  private Verdict tarone(DiscreteFamily family) {
    // Narrows in on the least k for which at most k tests can reach α/k.
    long failing = 0;
    long passing = family.m;
    long reachable = -1;
    while (passing - failing > 1 || reachable < 0) {
      long span = passing - failing;
      long top = passing;
      int points = (int) Math.min(TARONE_GRID, span);
      long[] ranks = LongStream.range(0, points).map(j -> top - j * span / points).toArray();
      double[] cuts = Arrays.stream(ranks).mapToDouble(k -> Sweep.justAbove(alpha / k)).toArray();
      long[] counts = family.countBelow(cuts, (catalog, margin, cell) -> catalog.least[margin]);
      int first = SortedIndex.first(points, j -> counts[j] > ranks[j]);
      passing = ranks[first - 1];
      reachable = counts[first - 1];
      if (first < points) failing = ranks[first];
    }
    double level = alpha / passing;
    double reach = Math.nextDown(Sweep.justAbove(level));
    if (method == DiscreteMethod.TARONE)
      return withCriticalValues(
          new Verdict(reach, false, 1),
          () -> CriticalValues.steps(family.m, new long[] {1}, new double[] {level}));
    long size = reachable;
    return withCriticalValues(
        new Verdict(family.bh(size, Sweep.justAbove(alpha), false, reach).key, false, reach),
        () -> CriticalValues.linear(size, alpha));
  }

  private Verdict withCriticalValues(Verdict verdict, Supplier<CriticalValues> values) {
    if (critical) verdict.criticalValues = values.get();
    return verdict;
  }
}
