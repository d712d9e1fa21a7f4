package dev.winnow.spark.consensus;

import dev.winnow.core.consensus.GraphStatistics;
import dev.winnow.spark.GraphSummary;
import dev.winnow.spark.internal.consensus.ConsensusFacts;
import dev.winnow.spark.internal.job.Outcome;

/** The summary of a {@link ConsensusJob}. */
public final class ConsensusSummary extends GraphSummary {
  private final ConsensusFacts facts;

  ConsensusSummary(Outcome<ConsensusFacts> outcome) {
    super(outcome, outcome.facts);
    facts = outcome.facts;
  }

  /** The number of networks, N. */
  public int networks() {
    return facts.networks();
  }

  /** The number of edges that a majority vote gives. */
  public long edgesByMajority() {
    return facts.edgesByMajority();
  }

  /** The statistics of the estimated network. */
  public GraphStatistics statistics() {
    return facts.statistics();
  }
}
