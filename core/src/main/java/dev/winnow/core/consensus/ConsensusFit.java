package dev.winnow.core.consensus;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.Checked;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.consensus.ConsensusProcedure;
import dev.winnow.core.internal.consensus.PairCounts;
import java.util.List;

/**
 * The estimated network. Nodes and blocks are numbered from 0, the largest block first. Immutable.
 */
public final class ConsensusFit implements Checked {
  private final ConsensusProcedure.Estimate estimate;
  private final PairCounts counts;
  private final String guarantee;
  private final Audit audit;

  ConsensusFit(
      ConsensusProcedure.Estimate estimate, PairCounts counts, String guarantee, Audit audit) {
    this.audit = audit;
    this.estimate = estimate;
    this.counts = counts;
    this.guarantee = guarantee;
  }

  /** The number of networks in which the pair was observed. */
  public int count(int one, int other) {
    return counts.count(one, other);
  }

  /** Whether the rule takes the pair. One that was never observed is no edge. */
  public boolean isEdge(int one, int other) {
    return estimate.choice().takes(Math.min(one, other), Math.max(one, other), count(one, other));
  }

  /** The probability that the pair is an edge, given its count and blocks. */
  public double probability(int one, int other) {
    return estimate.choice().probability(one, other, count(one, other));
  }

  /** The number of edges. */
  public long discoveries() {
    return estimate.edges();
  }

  /** The number of communities, K. */
  public int blocks() {
    return estimate.model().cells.blocks;
  }

  /** The node's community. */
  public int blockOf(int node) {
    return estimate.model().labels[node];
  }

  /** The share of the pairs between two blocks that are edges, w. */
  public double edgeProbability(int block, int other) {
    return estimate.model().between(block, other).edge;
  }

  /** The chance that a network shows such a pair though it is no edge, p. */
  public double falsePositiveRate(int block, int other) {
    return estimate.model().between(block, other).falsePositive;
  }

  /** The chance that a network misses such an edge, q. */
  public double falseNegativeRate(int block, int other) {
    return estimate.model().between(block, other).falseNegative;
  }

  /** The statistics of the estimated network. */
  public GraphStatistics statistics() {
    return estimate.statistics();
  }

  /** What deserves a look before the result is trusted. */
  public List<String> warnings() {
    return audit.warnings();
  }

  @Override
  public List<AssumptionCheck> checks() {
    return audit.checks();
  }

  /** One sentence: what is controlled, under which assumption. */
  public String guarantee() {
    return guarantee;
  }
}
