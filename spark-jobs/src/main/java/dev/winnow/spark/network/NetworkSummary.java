package dev.winnow.spark.network;

import dev.winnow.spark.GraphSummary;
import dev.winnow.spark.internal.graph.BlockModelFacts;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.network.NetworkFacts;

/** The summary of a {@link NetworkJob}. */
public final class NetworkSummary extends GraphSummary {
  private final BlockModelFacts facts;

  NetworkSummary(Outcome<NetworkFacts> outcome) {
    super(outcome, outcome.facts.graph());
    facts = outcome.facts.graph();
  }

  /** The standard deviation of the scores without an edge, as given or estimated. */
  public double nullSd() {
    return facts.nullSd();
  }

  /** The estimated share of the pairs that have no edge. */
  public double pi0() {
    return facts.pi0();
  }
}
