package dev.winnow.core.network.internal;

import dev.winnow.core.internal.Cells;
import dev.winnow.core.internal.Names;
import dev.winnow.core.internal.SizeRange;
import dev.winnow.core.internal.Streams;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.jspecify.annotations.Nullable;

/**
 * One start of the greedy search on the exact ICL: node swaps until none helps, then merges and
 * splits of blocks, each followed by swaps, until none of those helps.
 */
final class GreedySearch {
  private static final int FIRST_BLOCKS = 8;
  private static final int MAX_SWEEPS = 30;
  private static final int SPLITS_PURSUED = 2;

  /** A partition that no swap improved, and its ICL. */
  static final class Ending implements Serializable {
    private static final long serialVersionUID = 1;
    final int[] labels;
    final int blocks;
    final double value;

    private Ending(Partition partition, double value) {
      labels = partition.labels;
      blocks = partition.blocks();
      this.value = value;
    }
  }

  /** A partition whose model was fitted to its own histograms. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record State(Partition partition, double[][] histograms, double value) {}

  private final Strip scores;
  private final Strip standardized;
  private final MixtureFitter fitter;
  private final Embedding embedding;
  private final Icl icl;
  private final SizeRange range;
  private final double nullSd;
  private final UniformRandomProvider random;
  private final ArrayList<Ending> endings = new ArrayList<>();

  private GreedySearch(
      Strip scores,
      MixtureFitter fitter,
      Embedding embedding,
      Icl icl,
      SizeRange range,
      double nullSd,
      UniformRandomProvider random) {
    this.scores = scores;
    standardized = scores.map(x -> fitter.grid.clamp(x) / nullSd);
    this.fitter = fitter;
    this.embedding = embedding;
    this.icl = icl;
    this.range = range;
    this.nullSd = nullSd;
    this.random = random;
  }

  /**
   * Runs every start, with the null's sd of one block. The ICL counts each pair's likelier state as
   * known, and so favours blocks that are fitted to noise. Its best partition of each size is
   * therefore converged by variational EM, whose criterion chooses among them.
   */
  static Search.Found run(Search search) {
    MixtureFitter fixed = search.fitter().estimatingNull(false);
    Mixture single = search.single().mixture;
    Icl icl = Icl.symmetric(!single.edges[0].free);
    Embedding embedding = search.embedding();
    SizeRange range = search.range();
    long seed = search.seed();
    Ending[] endings =
        search
            .workers()
            .stage(
                "Searching from " + Names.count(search.restarts(), "start"),
                () ->
                    search
                        .workers()
                        .each(
                            IntStream.range(0, search.restarts())
                                .<Workers.Job<ArrayList<Ending>>>mapToObj(
                                    start ->
                                        scores ->
                                            new GreedySearch(
                                                    Strip.join(scores.map(strip -> strip)),
                                                    fixed,
                                                    embedding,
                                                    icl,
                                                    range,
                                                    single.nullSd,
                                                    Streams.of(seed, start))
                                                .from(start, seed))
                                .toList())
                        .stream()
                        .flatMap(List::stream)
                        .toArray(Ending[]::new));
    TreeMap<Integer, Ending> bySize = new TreeMap<>();
    for (Ending end : endings)
      bySize.merge(end.blocks, end, (one, other) -> other.value > one.value ? other : one);
    double ofNull = fixed.noise(single.cells, search.single().histograms, single.nullSd).likelihood;
    Map<Integer, Double> icls = new TreeMap<>();
    bySize.forEach((blocks, end) -> icls.put(blocks, end.value + ofNull));
    int favoured =
        Collections.max(bySize.values(), Comparator.comparingDouble(end -> end.value)).blocks;
    Vem vem = new Vem(search.fitter());
    Fit[] fits =
        search
            .workers()
            .stage(
                "Converging",
                () ->
                    search
                        .workers()
                        .each(
                            bySize.headMap(favoured + 1, true).values().stream()
                                .<Workers.Job<Fit>>map(
                                    end ->
                                        scores ->
                                            vem.converge(
                                                scores,
                                                vem.settle(
                                                    vem.start(
                                                        scores,
                                                        Fit.certain(end.labels, end.blocks),
                                                        single.nullSd))))
                                .toList())
                        .toArray(Fit[]::new));
    Map<Integer, Double> criteria = new TreeMap<>();
    for (Fit fit : fits) criteria.put(fit.blocks(), fit.criterion);
    return new Search.Found(
        Collections.max(List.of(fits), Comparator.comparingDouble(fit -> fit.criterion)),
        criteria,
        icls);
  }

  /** Starts take turns: many blocks by k-means in either view, and few blocks to be split. */
  @SuppressWarnings("NonApiType") // Kryo ships it.
  private ArrayList<Ending> from(int start, long seed) {
    int blocks =
        start % 3 == 2
            ? range.least()
            : Math.max(range.least(), Math.min(range.most(), FIRST_BLOCKS));
    State state = swap(refit(embedding.start(blocks, start, seed)));
    while (true) {
      State next = merge(state);
      if (next == null || next.value < state.value + 1e-6) next = split(state);
      if (next == null) break;
      state = next;
    }
    for (State smaller = state; smaller != null; ) smaller = merge(smaller);
    return endings;
  }

  /** Drops empty blocks, and fits the model. */
  private State refit(int[] labels) {
    int[] used = Arrays.stream(labels).distinct().sorted().toArray();
    int[] compact = Arrays.stream(labels).map(label -> Arrays.binarySearch(used, label)).toArray();
    Cells cells = new Cells(used.length, fitter.directed);
    double[][] histograms =
        Pass.over(
                PairScores.of(scores), fitter.grid, cells, Fit.certain(compact, used.length), null)
            .histograms;
    Partition partition =
        new Partition(standardized, icl, compact, fitter.start(cells, histograms, nullSd).mixture);
    return new State(partition, histograms, partition.value());
  }

  /**
   * Sweeps, with the model refitted after each. Refitting can lower the ICL, so the best state is
   * kept.
   */
  private State swap(State start) {
    State best = start;
    State state = start;
    int[] order = IntStream.range(0, scores.rows()).toArray();
    for (int sweep = 0, idle = 0; sweep < MAX_SWEEPS && idle < 2; sweep++) {
      Partition moving =
          new Partition(standardized, icl, state.partition.labels, state.partition.mixture);
      double gain = 0;
      for (int node : ArraySampler.shuffle(random, order)) {
        if (moving.sizes[moving.labels[node]] > 1 || moving.blocks() > range.least())
          gain += moving.improve(node);
      }
      if (gain == 0) break;
      state = refit(moving.labels);
      idle = state.value > best.value ? 0 : idle + 1;
      if (idle == 0) best = state;
    }
    if (range.holds(best.partition.blocks())) endings.add(new Ending(best.partition, best.value));
    return best;
  }

  /** The state after the best merge and swaps; null if there may be no fewer blocks. */
  private @Nullable State merge(State state) {
    Partition partition = state.partition;
    if (partition.blocks() <= range.least()) return null;
    double most = -ScoreLaw.INFINITY;
    int[] labels = partition.labels;
    for (int gone = 1; gone < partition.blocks(); gone++) {
      for (int kept = 0; kept < gone; kept++) {
        double gain =
            partition.mergeGain(
                gone, kept, fitter.merge(partition.mixture, state.histograms, gone, kept).mixture);
        if (gain > most) {
          most = gain;
          labels = partition.labelsAfterMerging(gone, kept);
        }
      }
    }
    return swap(refit(labels));
  }

  private @Nullable State split(State state) {
    int blocks = state.partition.blocks();
    if (blocks >= range.most()) return null;
    return IntStream.range(0, blocks)
        .boxed()
        .flatMap(block -> embedding.splits(state.partition.labels, block, blocks).stream())
        .map(this::refit)
        .sorted(Comparator.comparingDouble(split -> -split.value))
        .limit(SPLITS_PURSUED)
        .map(this::swap)
        .filter(split -> split.value > state.value + 1e-6 || blocks < range.least())
        .max(Comparator.comparingDouble(State::value))
        .orElse(null);
  }
}
