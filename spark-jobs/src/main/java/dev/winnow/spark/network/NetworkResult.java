package dev.winnow.spark.network;

import dev.winnow.spark.GraphResult;
import dev.winnow.spark.internal.graph.BlockModelFacts;
import dev.winnow.spark.internal.job.Outcome;

/**
 * The result of a {@link NetworkJob}. Its edges have {@code source, target, value, l_value,
 * q_value}.
 */
public final class NetworkResult extends GraphResult<NetworkSummary> {
  NetworkResult(Outcome<BlockModelFacts> outcome) {
    super(outcome, new NetworkSummary(outcome));
  }
}
