package dev.winnow.spark.consensus;

import dev.winnow.core.consensus.GraphStatistics;
import dev.winnow.spark.GraphSummary;
import dev.winnow.spark.internal.job.Outcome;

/** The summary of a {@link ConsensusJob}. */
public final class ConsensusSummary extends GraphSummary {
  ConsensusSummary(Outcome outcome) {
    super(outcome);
  }

  /** The number of networks, N. */
  public int networks() {
    return (int) count("networks");
  }

  /** The number of edges that a majority vote gives. */
  public long edgesByMajority() {
    return count("edges_by_majority");
  }

  /** The statistics of the estimated network. */
  public GraphStatistics statistics() {
    return new GraphStatistics(
        number("mean_degree").orElseThrow(),
        number("transitivity").orElseThrow(),
        number("modularity").orElseThrow(),
        number("global_efficiency").orElseThrow(),
        (int) count("efficiency_sources"));
  }
}
