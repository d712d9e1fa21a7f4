package dev.winnow.core.internal.consensus;

import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.internal.math.BlockNumbering;
import dev.winnow.core.internal.math.Vectors;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The steps of the search for communities, and what it has met so far. */
final class CommunitySearch {
  private static final int MAX_ROUNDS = 8;

  /** The best criterion for each number of blocks, and the criterion after each round. */
  final Map<Integer, Double> criteria = new TreeMap<>();

  final DoubleArrayList trace = new DoubleArrayList();
  boolean converged;

  /** For each node, the probability of each block, once nodes have moved. */
  double[][] posteriors = new double[0][];

  private final Observations observed;
  private final BitSet linked;
  private final @Nullable Integer blocks;
  private final long seed;

  /** Takes the nodes that some network links, and the number of blocks, or null to estimate it. */
  CommunitySearch(Observations observed, BitSet linked, @Nullable Integer blocks, long seed) {
    this.observed = observed;
    this.linked = linked;
    this.blocks = blocks;
    this.seed = seed;
  }

  /** The fit with one block, or with a second for the unlinked nodes. */
  BlockNoise withoutCommunities(BlockNoise single) {
    return noted(noted(single).withUnlinkedApart(observed, linked));
  }

  /** Clusters a first graph, and then the likeliest one under each fit, while that fits better. */
  BlockNoise cluster(EdgeChoice first) {
    BlockNoise best = relabel(first);
    trace.add(best.criterion);
    for (int round = 1; round < MAX_ROUNDS && !converged; round++) {
      BlockNoise next = relabel(new EdgeChoice(best, ConsensusRule.MAP, Double.NaN, seed));
      converged = next.criterion <= best.criterion;
      if (!converged) best = next;
      trace.add(best.criterion);
    }
    return best;
  }

  private BlockNoise relabel(EdgeChoice graph) {
    Communities found = observed.withGraph(graph, edges -> Communities.find(edges, blocks, seed));
    BlockNoise fit = BlockNoise.fit(observed, found.labels(), found.count(), false);
    return noted(fit.withUnlinkedApart(observed, linked));
  }

  /** Moves all nodes to their likeliest blocks, for as long as that fits better. */
  BlockNoise moveNodes(BlockNoise start) {
    BlockNoise best = start;
    int count = best.cells.blocks;
    posteriors = best.posteriors(observed.counts());
    for (int round = 0; round < MAX_ROUNDS && count > 1; round++) {
      int[] labels = Stream.of(posteriors).mapToInt(Vectors::largest).toArray();
      BlockNoise next =
          BlockNoise.fit(observed, BlockNumbering.fromLargest(labels, count), count, false);
      if (next.criterion <= best.criterion) break;
      trace.add(next.criterion);
      best = next;
      posteriors = best.posteriors(observed.counts());
    }
    return noted(best);
  }

  private BlockNoise noted(BlockNoise model) {
    criteria.merge(model.cells.blocks, model.criterion, Math::max);
    return model;
  }
}
