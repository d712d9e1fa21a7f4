package dev.winnow.core.adjust;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.internal.adjust.AdjustOptions;
import dev.winnow.core.internal.adjust.AdjustProcedure;
import dev.winnow.core.internal.adjust.AdjustTotals;
import dev.winnow.core.internal.adjust.GivenWeights;
import dev.winnow.core.internal.assumptions.PValueArray;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.NumberOrEstimate;
import dev.winnow.core.internal.options.OptionNames;
import dev.winnow.core.internal.pvalue.FamilyDecision;
import dev.winnow.core.internal.pvalue.MemoryRanking;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Adjusts an array of p-values for multiple testing, exactly, in about linear time.
 *
 * <pre>{@code
 * Adjustment result = Adjust.withDefaults().method(AdjustMethod.BH).alpha(0.05).run(pValues);
 * }</pre>
 *
 * <p>The default, BH, gives the k-th smallest of m p-values the adjusted value min(1, min over j ≥
 * k of m·p<sub>j</sub>/j), and rejects where that is at most α. {@link AdjustMethod} has the rule
 * of each other method. Tied p-values get one result. NaN is a missing p-value and does not count
 * among the m.
 *
 * <p>The methods of R's {@code p.adjust} agree with it. Unlike there, a value outside 0..1 is
 * refused, and p-values on a log scale keep their size below the range of a double. Where the
 * qvalue package stops because it cannot estimate the share of nulls, {@code QVALUE} takes 1 and
 * warns.
 *
 * <p>Long arrays use the common fork-join pool. Instances are immutable: each option returns a
 * copy.
 */
public final class Adjust {
  private final AdjustOptions options;

  private Adjust(AdjustOptions options) {
    this.options = options;
  }

  /** BH at level 0.05. */
  public static Adjust withDefaults() {
    return new Adjust(new AdjustOptions());
  }

  /** The procedure; BH by default. */
  public Adjust method(AdjustMethod value) {
    return with(copy -> copy.method = requireNonNull(value));
  }

  /** The error level; 0.05 by default. */
  public Adjust alpha(double value) {
    return with(copy -> copy.alpha = value);
  }

  /** Whether a failed check throws {@link GuaranteeInDoubtException}; not by default. */
  public Adjust strict(boolean value) {
    return with(copy -> copy.strict = value);
  }

  /** The ids of the checks that may fail without doubt or a warning; none by default. */
  public Adjust accept(String... ids) {
    return with(copy -> copy.accept = List.of(ids));
  }

  /** The scale of the input; plain p-values by default. */
  public Adjust pScale(PScale value) {
    return with(copy -> copy.pScale = requireNonNull(value));
  }

  /**
   * Divides the χ² statistics by a λ, such as an LD score intercept, if that is above 1; off by
   * default.
   */
  public Adjust genomicControl(double lambda) {
    return with(copy -> copy.genomicControl = NumberOrEstimate.of(lambda));
  }

  /** Genomic control by the p-values' own λ, which polygenic signal raises too. */
  public Adjust estimateGenomicControl() {
    return with(copy -> copy.genomicControl = NumberOrEstimate.AUTO);
  }

  /**
   * The λ of {@code STOREY} (default 0.5), {@code BR} (default α) or {@code QVALUE} (default:
   * smoothed over a grid).
   */
  public Adjust lambda(double value) {
    return with(copy -> copy.lambda = value);
  }

  /** Says that the input is the smallest p-values of so many tests. The others count as 1. */
  public Adjust totalTests(long value) {
    return with(copy -> copy.totalTests = value);
  }

  /**
   * Adjusts one family.
   *
   * @throws InvalidInputException if a value or option is out of range, or there is no test
   */
  public Adjustment run(double[] pValues) {
    return OptionNames.inJava(Adjust.class, () -> adjust(pValues, null));
  }

  /**
   * Adjusts one family by weighted BH, Holm or Bonferroni. Weights count relative to their mean.
   *
   * @throws InvalidInputException as {@link #run(double[])} does, and for a test without a valid
   *     weight
   */
  public Adjustment run(double[] pValues, double[] weights) {
    return OptionNames.inJava(
        Adjust.class, () -> with(copy -> copy.weightColumn = "weights").adjust(pValues, weights));
  }

  private Adjustment adjust(double[] pValues, double @Nullable [] weights) {
    options.checkOnArrays();
    AdjustProcedure procedure = new AdjustProcedure(options);
    if (weights != null) Checks.sameLength("weights", weights.length, pValues.length);
    Remarks remarks = new Remarks();
    PValueArray input = PValueArray.of(pValues, options, remarks);
    MemoryRanking weighted = weights == null ? null : weigh(input.keys(), weights);
    MemoryRanking plain = new MemoryRanking(input.keys(), new double[0]);
    Checks.requireTests(plain.size() > 0);
    FamilyDecision decision = procedure.decide(plain, weighted);
    AdjustTotals totals = new AdjustTotals(0, decision.fit());
    totals.requireWeights(family -> "");
    procedure.check(input.checks(), () -> PValueSurvey.of(plain), totals, remarks);
    totals.review(false, false, remarks);
    double lambda = input.checks().lambdaGc(decision.fit().stats.lambdaGc());
    return new Adjustment(
        procedure,
        decision,
        requireNonNullElse(weighted, plain),
        lambda,
        options.conclude(remarks));
  }

  private static MemoryRanking weigh(double[] keys, double[] weights) {
    for (int i = 0; i < keys.length; i++) {
      if (!Double.isNaN(keys[i]) && !GivenWeights.isValid(weights[i]))
        throw Checks.invalid(
            "The weight at index %s is %s. %s", i, weights[i], GivenWeights.REMEDY);
    }
    return new MemoryRanking(GivenWeights.keys(keys, weights), weights);
  }

  private Adjust with(Consumer<AdjustOptions> change) {
    return new Adjust(options.with(change));
  }
}
