package dev.winnow.spark.ggm;

import dev.winnow.spark.GraphResult;
import dev.winnow.spark.internal.ggm.GgmFacts;
import dev.winnow.spark.internal.job.Outcome;

/**
 * The result of a {@link GgmJob}. Its edges have {@code source, target, value, l_value, q_value}.
 */
public final class GgmResult extends GraphResult<GgmSummary> {
  GgmResult(Outcome<GgmFacts> outcome) {
    super(outcome, new GgmSummary(outcome));
  }
}
