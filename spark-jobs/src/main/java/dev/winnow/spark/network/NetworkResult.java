package dev.winnow.spark.network;

import dev.winnow.spark.GraphResult;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.network.NetworkFacts;

/**
 * The result of a {@link NetworkJob}. Its edges have {@code source, target, value, l_value,
 * q_value}.
 */
public final class NetworkResult extends GraphResult<NetworkSummary> {
  NetworkResult(Outcome<NetworkFacts> outcome) {
    super(outcome, new NetworkSummary(outcome));
  }
}
