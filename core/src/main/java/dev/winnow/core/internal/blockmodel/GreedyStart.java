package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.BlockPairs;
import dev.winnow.core.internal.options.SizeRange;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.jspecify.annotations.Nullable;

/**
 * One start of the greedy search on the exact ICL: node swaps until none helps, then merges and
 * splits of blocks, each followed by swaps, until none of those helps.
 */
final class GreedyStart {
  private static final int FIRST_BLOCKS = 8;
  private static final int MAX_SWEEPS = 30;
  private static final int SPLITS_PURSUED = 2;

  /** A partition that no swap improved, and its ICL. */
  static final class Ending implements Serializable {
    final int[] labels;
    final int blocks;
    final double value;

    private Ending(IclPartition partition, double value) {
      labels = partition.labels;
      blocks = partition.blocks();
      this.value = value;
    }

    double[][] memberships() {
      return VariationalFit.certain(labels, blocks);
    }
  }

  /** A partition whose model was fitted to its own histograms. */
  private record FittedPartition(IclPartition partition, double[][] histograms, double value) {}

  /** What all starts share. */
  record Setup(
      MixtureFitter fitter, Embedding embedding, Icl icl, SizeRange range, double nullSd, long seed)
      implements Serializable {}

  private final Strip standardized;

  /** Each score's place on the grid. */
  private final Strip positions;

  private final Setup setup;
  private final MixtureFitter fitter;
  private final SizeRange range;
  private final int number;
  private final UniformRandomProvider random;
  private final ArrayList<Ending> endings = new ArrayList<>();

  GreedyStart(Strip scores, Setup setup, int number) {
    this.setup = setup;
    this.number = number;
    fitter = setup.fitter;
    range = setup.range;
    standardized = scores.map(x -> setup.fitter.grid.clamp(x) / setup.nullSd);
    positions = scores.map(setup.fitter.grid::position);
    random = RandomStreams.of(setup.seed, number);
  }

  /** Starts take turns: many blocks by k-means in either view, and few blocks to be split. */
  @SuppressWarnings("NonApiType") // Kryo ships it.
  ArrayList<Ending> run() {
    int blocks =
        number % 3 == 2
            ? range.least()
            : Math.max(range.least(), Math.min(range.most(), FIRST_BLOCKS));
    FittedPartition state = swap(refit(setup.embedding.start(blocks, number, setup.seed)));
    while (true) {
      FittedPartition next = merge(state);
      if (next == null || next.value < state.value + 1e-6) next = split(state);
      if (next == null) break;
      state = next;
    }
    for (FittedPartition smaller = state; smaller != null; ) smaller = merge(smaller);
    return endings;
  }

  /** Drops empty blocks, and fits the model. */
  private FittedPartition refit(int[] labels) {
    int[] used = Arrays.stream(labels).distinct().sorted().toArray();
    int[] compact = Arrays.stream(labels).map(label -> Arrays.binarySearch(used, label)).toArray();
    BlockPairs cells = new BlockPairs(used.length, fitter.directed);
    double[][] histograms = histograms(cells, compact);
    Mixture mixture = fitter.start(cells, histograms, setup.nullSd).mixture;
    IclPartition partition = new IclPartition(standardized, setup.icl, compact, mixture);
    return new FittedPartition(partition, histograms, partition.value());
  }

  /** The cells' histograms, as a {@link ScorePass} would give them, with one visit to each pair. */
  private double[][] histograms(BlockPairs cells, int[] labels) {
    double[][] histograms = new double[cells.count()][fitter.grid.knots.length];
    double[][] byTarget = new double[cells.blocks][];
    for (int node = 0; node < labels.length; node++) {
      for (int block = 0; block < cells.blocks; block++)
        byTarget[block] = histograms[cells.of(labels[node], block)];
      double[] row = positions.sides[0][node];
      for (int j = cells.directed ? 0 : node + 1; j < row.length; j++) {
        if (Double.isNaN(row[j])) continue;
        int knot = (int) row[j];
        double[] histogram = byTarget[labels[j]];
        histogram[knot] += 1 - (row[j] - knot);
        histogram[knot + 1] += row[j] - knot;
      }
    }
    return histograms;
  }

  /**
   * Sweeps, with the model refitted after each. Refitting can lower the ICL, so the best state is
   * kept.
   */
  private FittedPartition swap(FittedPartition start) {
    FittedPartition best = start;
    FittedPartition state = start;
    int[] order = IntStream.range(0, positions.rows()).toArray();
    for (int sweep = 0, idle = 0; sweep < MAX_SWEEPS && idle < 2; sweep++) {
      IclPartition moving = new IclPartition(state.partition);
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
  private @Nullable FittedPartition merge(FittedPartition state) {
    IclPartition partition = state.partition;
    if (partition.blocks() <= range.least()) return null;
    double most = -ScoreLaw.INFINITY;
    int[] labels = partition.labels;
    for (int gone = 1; gone < partition.blocks(); gone++) {
      for (int kept = 0; kept < gone; kept++) {
        Mixture after = fitter.merge(partition.mixture, state.histograms, gone, kept).mixture;
        double gain = partition.mergeGain(gone, kept, after);
        if (gain > most) {
          most = gain;
          labels = partition.labelsAfterMerging(gone, kept);
        }
      }
    }
    return swap(refit(labels));
  }

  private @Nullable FittedPartition split(FittedPartition state) {
    int blocks = state.partition.blocks();
    if (blocks >= range.most()) return null;
    return setup.embedding.splits(state.partition.labels, blocks).stream()
        .map(this::refit)
        .sorted(Comparator.comparingDouble(split -> -split.value))
        .limit(SPLITS_PURSUED)
        .map(this::swap)
        .filter(split -> split.value > state.value + 1e-6 || blocks < range.least())
        .max(Comparator.comparingDouble(FittedPartition::value))
        .orElse(null);
  }
}
