package dev.winnow.spark.consensus;

import dev.winnow.spark.GraphResult;
import dev.winnow.spark.internal.consensus.ConsensusFacts;
import dev.winnow.spark.internal.job.Outcome;

/**
 * The result of a {@link ConsensusJob}. Its edges have {@code source, target, count, probability}.
 */
public final class ConsensusResult extends GraphResult<ConsensusSummary> {
  ConsensusResult(Outcome<ConsensusFacts> outcome) {
    super(outcome, new ConsensusSummary(outcome));
  }
}
