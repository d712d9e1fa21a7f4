package dev.winnow.core.internal.consensus;

import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.consensus.GraphStatistics;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.math.BlockNumbering;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of Le, Levin and Levina (2018), 3.3: cluster the majority vote, fit the noise, and
 * cluster the likeliest network, for as long as that fits better. Then nodes move to their
 * likeliest blocks.
 */
public final class ConsensusProcedure {
  private static final int MAX_ROUNDS = 8;

  /**
   * A fit, with the network that the rule makes of it. {@code certainties} are the probabilities of
   * the nodes' blocks, and {@code trace} is the criterion after each round.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Estimate(
      BlockNoise model,
      EdgeChoice choice,
      double[] certainties,
      GraphStatistics statistics,
      long majorityEdges,
      Map<Integer, Double> criteria,
      double[] trace,
      boolean converged,
      List<String> warnings) {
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
    Checks.require(
        networks <= PairCounts.MAX_NETWORKS,
        "There are "
            + Wording.count(networks)
            + " networks, and the limit is "
            + Wording.count(PairCounts.MAX_NETWORKS)
            + ". Check --network-column.");
  }

  public void checkSize(int nodes, int networks) {
    checkNetworks(networks);
    Checks.require(
        nodes >= 2 && nodes < PairCounts.MAX_NODES,
        "The input has "
            + Wording.count(nodes, "node")
            + ". Give from 2 to "
            + Wording.count(PairCounts.MAX_NODES - 1L)
            + ".");
    Checks.require(
        blocks == null || blocks <= nodes,
        "--blocks " + blocks + " is more than the " + nodes + " nodes. Give fewer.");
  }

  public Estimate fit(Observations observed) {
    int nodes = observed.nodes();
    int networks = observed.networks();
    Partitioned<PairCounts> counts = observed.counts();
    BlockNoise single = new BlockNoise(counts, new int[nodes], 1, networks, false);
    Checks.require(
        single.histograms[0][0] < single.pairs(0, 0),
        "No network has an edge. Check the input, and --threshold.");
    EdgeChoice majority = new EdgeChoice(single, ConsensusRule.MAJORITY, alpha, seed);
    Map<Integer, Double> criteria = new TreeMap<>(Map.of(1, single.criterion));
    BitSet linked = PairCounts.linked(counts);
    BlockNoise plain = single.withUnlinkedApart(counts, linked);
    criteria.put(plain.cells.blocks, plain.criterion);
    BlockNoise best = relabel(observed, majority, networks, linked, criteria);
    DoubleArrayList trace = DoubleArrayList.of(best.criterion);
    boolean converged = false;
    for (int round = 1; round < MAX_ROUNDS && !converged; round++) {
      BlockNoise next =
          relabel(
              observed,
              new EdgeChoice(best, ConsensusRule.MAP, alpha, seed),
              networks,
              linked,
              criteria);
      converged = next.criterion <= best.criterion;
      if (!converged) best = next;
      trace.add(best.criterion);
    }
    double[][] posteriors = best.posteriors(counts);
    for (int round = 0; round < MAX_ROUNDS && best.cells.blocks > 1; round++) {
      int[] labels = Stream.of(posteriors).mapToInt(Vectors::largest).toArray();
      BlockNoise next =
          new BlockNoise(
              counts,
              BlockNumbering.renumber(labels, BlockNumbering.bySize(labels, best.cells.blocks)),
              best.cells.blocks,
              networks,
              false);
      if (next.criterion <= best.criterion) break;
      trace.add(next.criterion);
      best = next;
      posteriors = best.posteriors(counts);
    }
    criteria.merge(best.cells.blocks, best.criterion, Math::max);
    List<String> warnings = new ArrayList<>();
    if (best.criterion < plain.criterion && (blocks == null || plain.cells.blocks > 1)) {
      best = plain;
      posteriors = best.posteriors(counts);
    }
    if (blocks != null && best.cells.blocks != blocks)
      warnings.add(
          "There are "
              + best.cells.blocks
              + " blocks and not "
              + blocks
              + ", of which one holds the nodes that no network links.");
    boolean pooled = best.criterion < single.criterion;
    if (pooled)
      warnings.add(
          "One block fits better than "
              + blocks
              + ", so all blocks get the same rates. Rates fitted to chance communities would raise"
              + " the false discovery rate.");
    BlockNoise model =
        pooled ? new BlockNoise(counts, best.labels, best.cells.blocks, networks, true) : best;
    diagnose(model, networks, warnings);
    double[] certainties = new double[nodes];
    for (int i = 0; i < nodes; i++) certainties[i] = posteriors[i][model.labels[i]];
    EdgeChoice choice = new EdgeChoice(model, rule, alpha, seed);
    return new Estimate(
        model,
        choice,
        certainties,
        observed.withGraph(choice, graph -> GraphMeasures.of(graph, model.labels, seed)),
        Math.round(majority.expectedEdges()),
        criteria,
        trace.toDoubleArray(),
        converged,
        List.copyOf(warnings));
  }

  private BlockNoise relabel(
      Observations observed,
      EdgeChoice graph,
      int networks,
      BitSet linked,
      Map<Integer, Double> criteria) {
    Communities found = observed.withGraph(graph, edges -> new Communities(edges, blocks, seed));
    BlockNoise model =
        new BlockNoise(observed.counts(), found.labels, found.count, networks, false)
            .withUnlinkedApart(observed.counts(), linked);
    criteria.merge(model.cells.blocks, model.criterion, Math::max);
    return model;
  }

  private void diagnose(BlockNoise model, int networks, List<String> warnings) {
    if (blocks == null && model.cells.blocks == Communities.MAX_ESTIMATED)
      warnings.add(
          "The estimate of the number of blocks stopped at "
              + Communities.MAX_ESTIMATED
              + ". Give --blocks to try more.");
    long bounded =
        Stream.of(model.noise)
            .filter(noise -> noise.falsePositive == 0.5 || noise.falseNegative == 0.5)
            .count();
    if (bounded > 0)
      warnings.add(
          "For "
              + bounded
              + " of the "
              + model.noise.length
              + " pairs of blocks an error rate is at its limit of 1/2, where edges are hard to"
              + " tell from noise. Read their edges with care.");
    double misfit = 0;
    double freedom = 0;
    double observed = 0;
    for (int c = 0; c < model.noise.length; c++) {
      long pairs = Arrays.stream(model.histograms[c]).sum();
      observed += pairs - model.histograms[c][0];
      for (int count = 0; count <= networks; count++) {
        long seen = model.histograms[c][count];
        if (seen == 0) continue;
        misfit += 2 * seen * (Math.log((double) seen / pairs) - model.noise[c].logShare(count));
        freedom++;
      }
    }
    if (misfit > 3 * freedom + 0.01 * observed)
      warnings.add(
          "The counts vary more than the model allows: the networks differ in quality, or the edges"
              + " in strength. The probabilities are then too sure, and the false discovery rate"
              + " may not hold.");
  }

  public String guarantee() {
    String model =
        " if the networks err independently, at rates below 1/2 that depend only on the blocks of a"
            + " pair.";
    return switch (rule) {
      case FDR, LRT ->
          "The false discovery rate among the edges is about "
              + Wording.plain(alpha)
              + " or less,"
              + model;
      case MAP ->
          "No error rate is controlled; the expected number of false and missing edges is least,"
              + model;
      case MAJORITY ->
          "No error rate is controlled: an edge is a pair that at least half of the networks show.";
    };
  }
}
