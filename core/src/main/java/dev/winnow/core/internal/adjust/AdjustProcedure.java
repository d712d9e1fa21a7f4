package dev.winnow.core.internal.adjust;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.adjust.AdjustMethod;
import dev.winnow.core.internal.assumptions.PValueChecks;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.Decision;
import dev.winnow.core.internal.pvalue.FamilyDecision;
import dev.winnow.core.internal.pvalue.FamilyFit;
import dev.winnow.core.internal.pvalue.FamilyProcedure;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.Hommel;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.StepScores;
import dev.winnow.core.internal.pvalue.Stepwise;
import dev.winnow.core.internal.text.Wording;
import java.util.Collections;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A method of adjustment, which decides on one family wherever its keys lie. */
public final class AdjustProcedure implements FamilyProcedure {
  public final AdjustMethod method;
  public final double alpha;
  private final @Nullable Double lambda;

  private final AdjustOptions options;

  /** Takes options that were checked. */
  public AdjustProcedure(AdjustOptions given) {
    options = given.resolved();
    method = options.method;
    alpha = options.alpha;
    lambda = options.lambda;
  }

  /** The same for a family of so many tests, of which the input has the smallest p-values. */
  public AdjustProcedure amongTotal(long total) {
    return new AdjustProcedure(options.with(copy -> copy.totalTests = total));
  }

  /** Whether it controls the chance of any false discovery, and not their share. */
  public boolean allowsNoError() {
    return switch (method) {
      case BONFERRONI, HOLM, SIDAK, HOCHBERG, HOMMEL -> true;
      default -> false;
    };
  }

  public boolean hasAdjustedValues() {
    return options.hasAdjustedValues();
  }

  public boolean rejects(double adjustedKey) {
    return adjustedKey <= PKey.of(alpha);
  }

  /** The size of a family of which so many p-values are given. */
  public long familySize(long given) {
    return Checks.familySize(options.totalTests, given);
  }

  /** One sentence: what is controlled, under which assumption. */
  public String guarantee() {
    String fdr = "The false discovery rate is at most " + Wording.plain(alpha);
    String fwer = "The chance of any false discovery is at most " + Wording.plain(alpha);
    String weights = ", with weights chosen without looking at the p-values";
    return switch (method) {
          case BH -> fdr + " if the tests are independent or positively dependent (PRDS)";
          case BY -> fdr + " under any dependence between the tests";
          case BKY, STOREY, GBS, BR, BL -> fdr + " if the tests are independent";
          case QVALUE ->
              lambda != null
                  ? fdr + " in the limit of many independent or weakly dependent tests"
                  : "The false discovery rate is about "
                      + Wording.plain(alpha)
                      + " for many independent or weakly dependent tests; the smoothed estimate of"
                      + " pi0 has no proven guarantee";
          case BONFERRONI, HOLM -> fwer + " under any dependence between the tests";
          case SIDAK ->
              fwer + " if the tests are independent, or two-sided tests of jointly normal scores";
          case HOCHBERG, HOMMEL ->
              fwer + " if the tests are independent or positively dependent (PRDS)";
        }
        + (options.weightColumn != null ? weights : "");
  }

  /** Checks what the guarantee assumes, given what the method found. */
  public void check(
      PValueChecks checks, Supplier<PValueSurvey> survey, AdjustTotals totals, Remarks remarks) {
    checks.run(survey, allowsNoError() ? 0 : totals.rejected, totals.families, remarks);
    switch (method) {
      case BY, BONFERRONI, HOLM -> {}
      case BH, HOCHBERG, HOMMEL, SIDAK ->
          remarks.skip(
              Assumption.INDEPENDENCE,
              "P-values cannot show their kind of dependence. That of linked variants does no"
                  + " harm.");
      default ->
          remarks.skip(
              Assumption.INDEPENDENCE,
              "Winnow does not check it for this method. For linked tests use --method bh.");
    }
  }

  @Override
  public FamilyDecision decide(Ranking ranking, @Nullable Ranking weighted) {
    return decide(ranking, weighted, FamilyStats.of(ranking, familySize(ranking.size()), alpha));
  }

  /** Whether the keys that a {@code Thinning} keeps are enough for all that the run writes. */
  public boolean needsOnlySmallKeys() {
    return options.onlyRejected
        && options.weightColumn == null
        && (allowsNoError() || method == AdjustMethod.BH || method == AdjustMethod.BY);
  }

  /** For a family whose figures are known. */
  public FamilyDecision decide(Ranking ranking, @Nullable Ranking weighted, FamilyStats stats) {
    long m = stats.m;
    double used =
        switch (method) {
          case STOREY -> NullShare.storey(ranking, m, requireNonNull(lambda));
          case QVALUE ->
              lambda == null
                  ? NullShare.smoothed(ranking, m)
                  : NullShare.qvalue(ranking, m, lambda);
          case BKY -> twoStageShare(ranking, m);
          default -> Double.NaN;
        };
    boolean unknown = method == AdjustMethod.QVALUE && Double.isNaN(used);
    if (unknown) used = 1;
    // The p-values not given count as 1, which tells nothing new only above the last cut.
    if (m > ranking.size() && (method == AdjustMethod.STOREY || method == AdjustMethod.QVALUE)) {
      unknown = stats.largest() <= (lambda == null ? NullShare.LAST_LAMBDA : lambda);
    }
    Decision decision =
        weighted == null ? decide(ranking, m, used) : GivenWeights.decide(method, weighted, alpha);
    boolean weightless = decision == null;
    if (decision == null) decision = new Decision(0, PKey.ZERO, run -> SingleStep.bonferroni(1));
    double pi0 = Double.isNaN(used) ? stats.pi0() : used;
    FamilyDecision whole =
        new FamilyDecision(
            new FamilyFit(stats, decision, pi0, unknown, weightless), decision.curve);
    return options.onlyRejected ? whole.onlyRejected(alpha) : whole;
  }

  private Decision decide(Ranking ranking, long m, double pi0) {
    return switch (method) {
      case BH -> linear(ranking, m, (double) m);
      case BY -> linear(ranking, m, StepScores.harmonic(m) * m);
      case BKY -> linear(ranking, m, (1 + alpha) * pi0 * m);
      case STOREY, QVALUE -> linear(ranking, m, pi0 * m);
      case GBS -> Stepwise.down(ranking, StepScores.gavrilov(m), alpha);
      case BR ->
          Stepwise.up(ranking, StepScores.blanchardRoquain(m, requireNonNull(lambda)), 1, alpha);
      case BL -> Stepwise.down(ranking, StepScores.benjaminiLiu(m), alpha);
      case BONFERRONI -> Decision.of(ranking, SingleStep.bonferroni((double) m), alpha);
      case SIDAK -> Decision.of(ranking, SingleStep.sidak((double) m), alpha);
      case HOLM -> Stepwise.down(ranking, StepScores.remaining(m), alpha);
      case HOCHBERG -> Stepwise.up(ranking, StepScores.remaining(m), 1, alpha);
      case HOMMEL -> Decision.of(ranking, Hommel.of(ranking, m), alpha);
    };
  }

  private Decision linear(Ranking ranking, long m, double m0) {
    // A p-value that was not given counts as 1 and has rank m.
    double cap = m > ranking.size() ? Math.min(1, m0 / m) : 1;
    return Stepwise.up(ranking, StepScores.linear(m0), cap, alpha);
  }

  private double twoStageShare(Ranking ranking, long m) {
    double level = alpha / (1 + alpha);
    long first = Collections.max(ranking.map(run -> FamilyStats.lastRankUnderBh(run, m, level)));
    return first == m ? 1 : (double) (m - first) / m;
  }
}
