package dev.winnow.spark;

import dev.winnow.spark.internal.job.Outcome;
import java.util.Map;

/** The summary of a job that finds a graph. */
public class GraphSummary extends Summary {
  /** For Winnow's own jobs. */
  protected GraphSummary(Outcome outcome) {
    super(outcome);
  }

  /** The number of nodes. */
  public final long nodes() {
    return count("nodes");
  }

  /** The number of pairs that were tested. */
  public final long pairs() {
    return count("pairs");
  }

  /** The number of blocks of nodes. */
  public final int blocks() {
    return (int) count("blocks");
  }

  /** The number of edges found. */
  public final long discoveries() {
    return count("discoveries");
  }

  /** Whether the fit stopped by its tolerance. */
  public final boolean converged() {
    return Boolean.parseBoolean(text("converged"));
  }

  /** The criterion for each number of blocks that was tried. */
  public final Map<Integer, Double> criteria() {
    return numbered("criterion");
  }
}
