package dev.winnow.spark;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.spark.internal.graph.GraphFacts;
import dev.winnow.spark.internal.job.Outcome;
import java.util.Collections;
import java.util.Map;

/** The summary of a job that finds a graph. */
public class GraphSummary extends Summary {
  private final GraphFacts facts;

  /** For Winnow's own jobs. */
  protected GraphSummary(Outcome<?> outcome, GraphFacts facts) {
    super(outcome, facts.alpha());
    this.facts = facts;
  }

  /** The number of nodes. */
  public final long nodes() {
    return facts.nodes();
  }

  /** The number of pairs that were tested. */
  public final long pairs() {
    return facts.pairs();
  }

  /** The number of blocks of nodes. */
  public final int blocks() {
    return facts.blocks();
  }

  /** The number of edges found. */
  public final long discoveries() {
    return facts.discoveries();
  }

  /** Whether the fit stopped by its tolerance. */
  public final boolean converged() {
    return facts.converged();
  }

  /** The criterion for each number of blocks that was tried. */
  public final Map<Integer, Double> criteria() {
    return Collections.unmodifiableMap(requireNonNullElse(facts.criterion(), Map.of()));
  }
}
