package dev.winnow.core.internal.consensus;

import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.consensus.GraphStatistics;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of Le, Levin and Levina (2018), 3.3: cluster the majority vote, fit the noise, and
 * cluster the likeliest network, for as long as that fits better. Then nodes move to their
 * likeliest blocks.
 */
public final class ConsensusProcedure {
  /**
   * A fit, with the network that the rule makes of it. {@code byClass} is the model, or where nodes
   * differ in noise a finer one, by which the edges are chosen. {@code certainties} are the
   * probabilities of the nodes' blocks, and {@code trace} is the criterion after each round.
   */
  public record Estimate(
      BlockNoise model,
      BlockNoise byClass,
      EdgeChoice choice,
      double[] certainties,
      GraphStatistics statistics,
      long majorityEdges,
      Map<Integer, Double> criteria,
      double[] trace,
      boolean converged,
      Remarks remarks) {
    public long edges() {
      return Math.round(statistics.meanDegree() * certainties.length / 2);
    }
  }

  private final ConsensusRule rule;
  private final @Nullable Integer blocks;
  private final double alpha;
  private final long seed;

  /** Takes options that were checked. */
  public ConsensusProcedure(ConsensusOptions options) {
    rule = options.rule;
    blocks = options.blocks;
    alpha = options.alpha;
    seed = options.seed;
  }

  public static void checkNetworks(int networks) {
    Checks.require(
        networks >= 3,
        "The input has "
            + Wording.count(networks, "network")
            + ", and fewer than three cannot tell false edges from missing ones. Give one file for"
            + " each network, or name the column that tells them apart with --network-column.");
    if (networks > PairCounts.MAX_NETWORKS)
      throw Checks.invalid(
          "There are %,d networks, and the limit is %,d. Check --network-column.",
          networks, PairCounts.MAX_NETWORKS);
  }

  public void checkSize(int nodes, int networks) {
    checkNetworks(networks);
    Checks.require(
        nodes >= 2 && nodes < PairCounts.MAX_NODES,
        "The input has %s. Give from 2 to %,d.",
        Wording.count(nodes, "node"),
        PairCounts.MAX_NODES - 1L);
    Checks.require(
        blocks == null || blocks <= nodes,
        "--blocks " + blocks + " is more than the " + nodes + " nodes. Give fewer.");
  }

  /** Searches for the blocks, falls back on simpler ones that fit better, and applies the rule. */
  public Estimate fit(Observations observed) {
    BlockNoise single = BlockNoise.fit(observed, new int[observed.nodes()], 1, false);
    Checks.require(
        single.histograms[0][0] < single.pairs(0, 0),
        "No network has an edge. Check the input, and --threshold.");
    EdgeChoice majority = new EdgeChoice(single, ConsensusRule.MAJORITY, alpha, seed);
    CommunitySearch search =
        new CommunitySearch(observed, PairCounts.linked(observed.counts()), blocks, seed);
    BlockNoise plain = search.withoutCommunities(single);
    BlockNoise found = search.moveNodes(search.cluster(majority));
    boolean plainer =
        found.criterion < plain.criterion && (blocks == null || plain.cells.blocks > 1);
    BlockNoise best = plainer ? plain : found;
    double[][] posteriors = plainer ? plain.posteriors(observed.counts()) : search.posteriors;

    Remarks remarks = new Remarks();
    if (blocks != null && best.cells.blocks != blocks)
      remarks.warn(
          Wording.format(
              "There are %s blocks and not %s, of which one holds the nodes that no network links.",
              best.cells.blocks, blocks));
    boolean pooled = best.criterion < single.criterion;
    if (pooled)
      remarks.warn(
          "One block fits better than "
              + blocks
              + ", so all blocks get the same rates. Rates fitted to chance communities would raise"
              + " the false discovery rate.");
    BlockNoise model =
        pooled ? BlockNoise.fit(observed, best.labels, best.cells.blocks, true) : best;
    NodeNoise nodes = NodeNoise.refine(model, observed);
    if (blocks == null) ConsensusDiagnosis.warnOfLimit(model, remarks);
    ConsensusDiagnosis.checkRates(model, remarks);
    ConsensusDiagnosis.checkCounts(nodes.model, observed.networks(), remarks);
    ConsensusDiagnosis.checkNodes(nodes, alpha, remarks);

    double[] certainties = new double[observed.nodes()];
    Arrays.setAll(certainties, i -> posteriors[i][model.labels[i]]);
    EdgeChoice choice = new EdgeChoice(nodes.model, rule, alpha, seed);
    return new Estimate(
        model,
        nodes.model,
        choice,
        certainties,
        observed.withGraph(choice, graph -> GraphMeasures.of(graph, model.labels, seed)),
        Math.round(majority.expectedEdges()),
        search.criteria,
        search.trace.toDoubleArray(),
        search.converged,
        remarks);
  }

  public String guarantee() {
    String model =
        " if the networks err independently, at rates below 1/2 that depend only on the blocks of a"
            + " pair and on how noisy its nodes are.";
    return switch (rule) {
      case FDR, LRT ->
          Wording.format(
              "The false discovery rate among the edges is about %s or less,%s",
              Wording.plain(alpha), model);
      case MAP ->
          "No error rate is controlled; the expected number of false and missing edges is least,"
              + model;
      case MAJORITY ->
          "No error rate is controlled: an edge is a pair that at least half of the networks show.";
    };
  }
}
