package dev.winnow.spark.adjust;

import dev.winnow.core.PScale;
import dev.winnow.core.adjust.AdjustMethod;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.TestsSummary;
import dev.winnow.spark.internal.job.Outcome;
import java.util.OptionalDouble;

/**
 * The summary of an {@link AdjustJob}. With weights, the threshold is on p/w for weights of mean 1.
 */
public final class AdjustSummary extends TestsSummary {
  AdjustSummary(Outcome outcome) {
    super(outcome);
  }

  /** The procedure that was used. */
  public AdjustMethod method() {
    return Wording.parse(AdjustMethod.class, text("method"));
  }

  /** The column of p-values, as named or detected. */
  public String pColumn() {
    return text("p_column");
  }

  /** The scale of the p-values, as named or detected. */
  public PScale pScale() {
    return Wording.parse(PScale.class, text("p_scale"));
  }

  /** See {@link dev.winnow.core.adjust.Adjustment#pi0}. Empty also where each group has its own. */
  public OptionalDouble pi0() {
    return number("pi0");
  }

  /**
   * See {@link dev.winnow.core.adjust.Adjustment#lambdaGc}. Empty also where each group has its
   * own.
   */
  public OptionalDouble lambdaGc() {
    return number("lambda_gc");
  }
}
