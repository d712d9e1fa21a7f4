package dev.winnow.core.network;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.Checked;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.FittedGraph;
import dev.winnow.core.internal.blockmodel.PairVerdicts;
import dev.winnow.core.internal.blockmodel.Stages;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.blockmodel.Workers;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.pvalue.FamilyProcedure;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** A fitted graph. Nodes and blocks are numbered from 0, the largest block first. Immutable. */
public class NetworkFit implements Checked {
  private final FittedGraph graph;
  private final PairVerdicts verdicts;
  private final String guarantee;
  private final Audit audit;

  /** For Winnow's own methods. */
  protected NetworkFit(BlockModelProcedure procedure, Strip values, Strip scores, Remarks remarks) {
    graph = procedure.fit(Workers.onWhole(scores, Tasks.IN_TURN, Stages.UNSEEN));
    if (procedure.options.testsByModel()) {
      verdicts = graph.test.on(scores);
    } else {
      double[] keys =
          graph.test.keys(
              scores,
              procedure.options.scale() == ValueScale.P ? values : null,
              procedure.options.pValues(scores.nodes()));
      verdicts = graph.test.byBh(scores, FamilyProcedure.bh(procedure.options.alpha).adjust(keys));
    }
    guarantee = procedure.guarantee();
    remarks.addAll(graph.remarks);
    audit = procedure.options.conclude(remarks);
  }

  /** Whether the pair's q-value is at most α. False for an unobserved pair. */
  public boolean isEdge(int source, int target) {
    return verdicts.rejects(source, target);
  }

  /**
   * The probability that the pair has no edge, given its score and blocks; NaN if it is unobserved.
   */
  public double lValue(int source, int target) {
    return verdicts.lValue(source, target);
  }

  /** The least false discovery rate at which the pair is an edge; NaN if it is unobserved. */
  public double qValue(int source, int target) {
    return verdicts.qValue(source, target);
  }

  /** The number of edges found. */
  public long discoveries() {
    return verdicts.discoveries();
  }

  /** The number of blocks, Q. */
  public int blocks() {
    return graph.mixture.cells.blocks;
  }

  /** The node's likeliest block. */
  public int blockOf(int node) {
    return graph.blockOf[node];
  }

  /** The probability of that block. */
  public double probability(int node) {
    return graph.probabilities[node];
  }

  /** The share of pairs from one block to another that are edges, w. */
  public double edgeProbability(int from, int to) {
    return graph.mixture.between(from, to).weight;
  }

  /** The mean score of those edges. */
  public double edgeMean(int from, int to) {
    return graph.mixture.between(from, to).mean;
  }

  /** The standard deviation of their scores. */
  public double edgeSd(int from, int to) {
    return graph.mixture.between(from, to).sd;
  }

  /** The standard deviation of the scores without an edge, as given or estimated. */
  public double nullSd() {
    return graph.mixture.nullSd;
  }

  /** The criterion for each number of blocks that was tried. Higher is better. */
  public Map<Integer, Double> criteria() {
    return Collections.unmodifiableMap(graph.criteria);
  }

  /** Whether the chosen fit stopped by its tolerance. */
  public boolean converged() {
    return graph.converged;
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
