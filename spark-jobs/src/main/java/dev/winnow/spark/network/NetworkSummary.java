package dev.winnow.spark.network;

import dev.winnow.spark.GraphSummary;
import dev.winnow.spark.internal.job.Outcome;

/** The summary of a {@link NetworkJob}. */
public final class NetworkSummary extends GraphSummary {
  NetworkSummary(Outcome outcome) {
    super(outcome);
  }

  /** The standard deviation of the scores without an edge, as given or estimated. */
  public double nullSd() {
    return number("null_sd").orElseThrow();
  }

  /** The estimated share of the pairs that have no edge. */
  public double pi0() {
    return number("pi0").orElseThrow();
  }
}
