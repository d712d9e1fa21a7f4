package dev.winnow.spark.adjust;

import dev.winnow.core.PScale;
import dev.winnow.core.adjust.AdjustMethod;
import dev.winnow.spark.TestsSummary;
import dev.winnow.spark.internal.adjust.AdjustFacts;
import dev.winnow.spark.internal.job.Outcome;
import java.util.OptionalDouble;

/**
 * The summary of an {@link AdjustJob}. With weights, the threshold is on p/w for weights of mean 1.
 */
public final class AdjustSummary extends TestsSummary {
  private final AdjustFacts facts;

  AdjustSummary(Outcome<AdjustFacts> outcome) {
    super(outcome, outcome.facts.alpha(), outcome.facts.counts(), outcome.facts.findings());
    facts = outcome.facts;
  }

  /** The procedure that was used. */
  public AdjustMethod method() {
    return facts.method();
  }

  /** The column of p-values, as named or detected. */
  public String pColumn() {
    return facts.pColumn();
  }

  /** The scale of the p-values, as named or detected. */
  public PScale pScale() {
    return facts.pScale();
  }

  /** See {@link dev.winnow.core.adjust.Adjustment#pi0}. Empty also where each group has its own. */
  public OptionalDouble pi0() {
    return optional(facts.pi0());
  }

  /**
   * See {@link dev.winnow.core.adjust.Adjustment#lambdaGc}. Empty also where each group has its
   * own.
   */
  public OptionalDouble lambdaGc() {
    return optional(facts.lambdaGc());
  }
}
