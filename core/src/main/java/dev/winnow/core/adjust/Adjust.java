package dev.winnow.core.adjust;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.internal.adjust.AdjustOptions;
import dev.winnow.core.internal.adjust.AdjustProcedure;
import dev.winnow.core.internal.adjust.AdjustTotals;
import dev.winnow.core.internal.adjust.GivenWeights;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.OptionNames;
import dev.winnow.core.internal.pvalue.FamilyDecision;
import dev.winnow.core.internal.pvalue.MemoryRanking;
import dev.winnow.core.internal.pvalue.PKey;
import java.util.List;
import java.util.function.Consumer;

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
    return OptionNames.inJava(
        Adjust.class,
        () -> {
          options.checkOnArrays();
          AdjustProcedure procedure = new AdjustProcedure(options);
          MemoryRanking ranking = rank(PKey.of(pValues, options.arrayScale()));
          return new Adjustment(procedure, procedure.decide(ranking, null), ranking);
        });
  }

  /**
   * Adjusts one family by weighted BH, Holm or Bonferroni. Weights count relative to their mean.
   *
   * @throws InvalidInputException as {@link #run(double[])} does, and for a test without a valid
   *     weight
   */
  public Adjustment run(double[] pValues, double[] weights) {
    return OptionNames.inJava(
        Adjust.class, () -> with(copy -> copy.weightColumn = "weights").weigh(pValues, weights));
  }

  private Adjustment weigh(double[] pValues, double[] weights) {
    options.checkOnArrays();
    AdjustProcedure procedure = new AdjustProcedure(options);
    Checks.sameLength("weights", weights.length, pValues.length);
    double[] keys = PKey.of(pValues, options.arrayScale());
    for (int i = 0; i < keys.length; i++) {
      if (!Double.isNaN(keys[i]) && !GivenWeights.isValid(weights[i])) {
        throw new InvalidInputException(
            "The weight at index " + i + " is " + weights[i] + ". " + GivenWeights.REMEDY);
      }
    }
    MemoryRanking weighted = new MemoryRanking(GivenWeights.keys(keys, weights), weights);
    FamilyDecision decision = procedure.decide(rank(keys), weighted);
    new AdjustTotals(0, decision.fit()).requireWeights(family -> "");
    return new Adjustment(procedure, decision, weighted);
  }

  private static MemoryRanking rank(double[] keys) {
    MemoryRanking ranking = new MemoryRanking(keys, new double[0]);
    Checks.requireTests(ranking.size() > 0);
    return ranking;
  }

  private Adjust with(Consumer<AdjustOptions> change) {
    return new Adjust(options.with(change));
  }
}
