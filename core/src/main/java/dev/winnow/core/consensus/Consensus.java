package dev.winnow.core.consensus;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.consensus.ConsensusOptions;
import dev.winnow.core.internal.consensus.ConsensusProcedure;
import dev.winnow.core.internal.consensus.Observations;
import dev.winnow.core.internal.consensus.PairCounts;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.OptionNames;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Estimates one undirected network from several noisy copies, whose rates of false and missing
 * edges may differ for each pair of communities. Le, Levin and Levina (2018), Electronic Journal of
 * Statistics 12, 4697–4740.
 *
 * <pre>{@code
 * ConsensusFit fit = Consensus.withDefaults().fit(nodes, edgeLists);
 * }</pre>
 *
 * <p>A pair is an edge with probability w. Each of N copies shows an edge with probability 1 − q,
 * and another pair with probability p. A pair that s copies show is then an edge with the odds w(1
 * − q)<sup>s</sup>q<sup>N − s</sup> to (1 − w)p<sup>s</sup>(1 − p)<sup>N − s</sup>. EM fits w, p
 * and q for each pair of communities, and {@link ConsensusRule} turns the odds into edges.
 *
 * <p>It takes at least three copies. Loops are ignored, an edge that one copy lists twice counts
 * once, and a pair that no copy shows is never an edge.
 *
 * <p>Instances are immutable: each option returns a copy. Bad input throws {@link
 * InvalidInputException}.
 */
public final class Consensus {
  private final ConsensusOptions options;

  private Consensus(ConsensusOptions options) {
    this.options = options;
  }

  /** The rule {@code FDR} at level 0.05, with the number of communities estimated. */
  public static Consensus withDefaults() {
    return new Consensus(new ConsensusOptions());
  }

  /** The way to choose edges; {@code FDR} by default. */
  public Consensus rule(ConsensusRule value) {
    return with(copy -> copy.rule = requireNonNull(value));
  }

  /** The number of communities; estimated by default. */
  public Consensus blocks(int value) {
    return with(copy -> copy.blocks = value);
  }

  /** The false discovery rate of {@code FDR} and {@code LRT}; 0.05 by default. */
  public Consensus alpha(double value) {
    return with(copy -> copy.alpha = value);
  }

  /** Whether a failed check throws {@link GuaranteeInDoubtException}; not by default. */
  public Consensus strict(boolean value) {
    return with(copy -> copy.strict = value);
  }

  /** The ids of the checks that may fail without doubt or a warning; none by default. */
  public Consensus accept(String... ids) {
    return with(copy -> copy.accept = List.of(ids));
  }

  /** The seed of the clustering and of {@code LRT}; 1 by default. */
  public Consensus seed(long value) {
    return with(copy -> copy.seed = value);
  }

  /**
   * Takes, for each network, its edges as pairs of nodes numbered from 0. Loops are ignored, and an
   * edge listed twice counts once.
   */
  public ConsensusFit fit(int nodes, List<int[][]> networks) {
    return OptionNames.inJava(
        Consensus.class,
        () -> {
          options.checkOnArrays();
          ConsensusProcedure procedure = new ConsensusProcedure(options);
          procedure.checkSize(nodes, networks.size());
          PairCounts counts = count(nodes, networks);
          ConsensusProcedure.Estimate estimate =
              procedure.fit(Observations.inMemory(counts, networks.size()));
          return new ConsensusFit(
              estimate, counts, procedure.guarantee(), options.conclude(estimate.remarks()));
        });
  }

  private static PairCounts count(int nodes, List<int[][]> networks) {
    LongArrayList observed = new LongArrayList();
    for (int network = 0; network < networks.size(); network++) {
      for (int[] edge : networks.get(network)) {
        if (edge.length != 2
            || Math.min(edge[0], edge[1]) < 0
            || Math.max(edge[0], edge[1]) >= nodes)
          throw Checks.invalid(
              "The network at index %s has the edge %s. Give two nodes from 0 to %s.",
              network, Arrays.toString(edge), nodes - 1);
        if (edge[0] != edge[1]) observed.add(PairCounts.pack(edge[0], edge[1], network));
      }
    }
    return new PairCounts(0, nodes, observed.toLongArray());
  }

  private Consensus with(Consumer<ConsensusOptions> change) {
    return new Consensus(options.with(change));
  }
}
