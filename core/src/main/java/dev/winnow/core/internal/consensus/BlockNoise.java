package dev.winnow.core.internal.consensus;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.math.BlockNumbering;
import dev.winnow.core.internal.math.BlockPairs;
import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The noise between each two blocks, fitted at given labels. Pairs that were never observed are
 * counted by subtraction.
 */
public final class BlockNoise implements Serializable {
  /** Logarithms are summed in whole numbers of this unit, so that their order does not matter. */
  private static final double UNIT = 0x1p-24;

  public final int[] labels;
  public final BlockPairs cells;
  public final long[] sizes;

  /** The log-likelihood of the observations and labels, less the penalty of BIC. */
  final double criterion;

  /** For each cell, or pair of blocks, the number of pairs of nodes with each count. */
  final long[][] histograms;

  final EdgeNoise[] noise;

  /** With {@code pooled}, all pairs of blocks get the rates of the whole graph. */
  static BlockNoise fit(Observations observed, int[] labels, int blocks, boolean pooled) {
    BlockPairs cells = new BlockPairs(blocks, false);
    long[][] histograms = histograms(observed.counts(), labels, cells, observed.networks());
    return new BlockNoise(labels, cells, histograms, all -> ownRates(all, pooled || blocks == 1));
  }

  private static EdgeNoise[] ownRates(long[][] histograms, boolean pooled) {
    long[] all = new long[histograms[0].length];
    for (long[] own : histograms) Vectors.add(all, own);
    EdgeNoise whole = EdgeNoise.fit(all, new EdgeNoise(0.1, 0.1, 0.1, all.length - 1));
    return Stream.of(histograms)
        .map(own -> pooled ? whole : EdgeNoise.fit(own, whole))
        .toArray(EdgeNoise[]::new);
  }

  /**
   * This fit with its blocks parted into classes, each of which lies in one block. Only the rates
   * of false edges differ within a pair of blocks.
   */
  BlockNoise parted(Observations observed, int[] classOf, int classes) {
    BlockPairs finer = new BlockPairs(classes, false);
    int[] blockOf = new int[classes];
    for (int i = 0; i < labels.length; i++) blockOf[classOf[i]] = labels[i];
    Map<EdgeNoise, List<Integer>> groups = new LinkedHashMap<>();
    for (int q = 0; q < classes; q++) {
      for (int l = 0; l <= q; l++)
        groups
            .computeIfAbsent(between(blockOf[q], blockOf[l]), shared -> new ArrayList<>())
            .add(finer.of(q, l));
    }
    return new BlockNoise(
        classOf,
        finer,
        histograms(observed.counts(), classOf, finer, observed.networks()),
        all -> sharedRates(all, groups));
  }

  private static EdgeNoise[] sharedRates(
      long[][] histograms, Map<EdgeNoise, List<Integer>> groups) {
    EdgeNoise[] noise = new EdgeNoise[histograms.length];
    groups.forEach(
        (shared, members) -> {
          List<EdgeNoise> own = shared.parted(members.stream().map(c -> histograms[c]).toList());
          for (int m = 0; m < own.size(); m++) noise[members.get(m)] = own.get(m);
        });
    return noise;
  }

  private BlockNoise(
      int[] labels, BlockPairs cells, long[][] histograms, Function<long[][], EdgeNoise[]> rates) {
    this.labels = labels;
    this.cells = cells;
    this.histograms = histograms;
    int blocks = cells.blocks;
    int networks = histograms[0].length - 1;
    sizes = new long[blocks];
    for (int label : labels) sizes[label]++;

    for (int q = 0; q < blocks; q++) {
      for (int l = 0; l <= q; l++) {
        long[] own = histograms[cells.of(q, l)];
        own[0] = pairs(q, l) - Arrays.stream(own).sum();
      }
    }
    noise = rates.apply(histograms);
    double sum =
        -(blocks - 1) * Math.log(labels.length) / 2
            - 1.5 * noise.length * Math.log((double) BlockPairs.among(labels.length));
    for (long size : sizes) sum += size == 0 ? 0 : size * Math.log((double) size / labels.length);
    for (int c = 0; c < noise.length; c++) {
      for (int count = 0; count <= networks; count++)
        sum += histograms[c][count] * noise[c].logLikelihood(count);
    }
    criterion = sum;
  }

  private static long[][] histograms(
      Partitioned<PairCounts> counts, int[] labels, BlockPairs cells, int networks) {
    return counts.reduce(
        pairs -> {
          long[][] own = new long[cells.count()][networks + 1];
          pairs.forEach((low, high, count) -> own[cells.of(labels[low], labels[high])][count]++);
          return own;
        },
        BlockNoise::addTo);
  }

  private static long[][] addTo(long[][] total, long[][] part) {
    for (int row = 0; row < total.length; row++) Vectors.add(total[row], part[row]);
    return total;
  }

  /**
   * This fit with a further block for the nodes that no network links, if that fits better. Among
   * the others their zeros would pass for a low rate of false edges.
   */
  BlockNoise withUnlinkedApart(Observations observed, BitSet linked) {
    int blocks = cells.blocks;
    if (linked.cardinality() == labels.length) return this;
    int[] apart =
        IntStream.range(0, labels.length).map(i -> linked.get(i) ? labels[i] : blocks).toArray();
    BlockNoise other =
        fit(observed, BlockNumbering.fromLargest(apart, blocks + 1), blocks + 1, false);
    return other.criterion > criterion ? other : this;
  }

  public long pairs(int block, int other) {
    return block == other ? BlockPairs.among(sizes[block]) : sizes[block] * sizes[other];
  }

  public EdgeNoise between(int block, int other) {
    return noise[cells.of(block, other)];
  }

  /** By count: the pairs that have it, and the non-edges and edges expected among them. */
  public record PairsByCount(double[] observed, double[] withoutEdge, double[] withEdge) {}

  public PairsByCount pairsByCount() {
    int counts = histograms[0].length;
    PairsByCount pairs =
        new PairsByCount(new double[counts], new double[counts], new double[counts]);
    for (int c = 0; c < noise.length; c++) {
      long all = Arrays.stream(histograms[c]).sum();
      for (int count = 0; count < counts; count++) {
        double expected = all * Math.exp(noise[c].logShare(count));
        pairs.observed[count] += (double) histograms[c][count];
        pairs.withoutEdge[count] += expected * noise[c].error(count);
        pairs.withEdge[count] += expected * noise[c].probability(count);
      }
    }
    return pairs;
  }

  /** For each node, the probability of each block given those of all others. */
  double[][] posteriors(Partitioned<PairCounts> counts) {
    int blocks = cells.blocks;
    int[] own = labels;
    // By the other end's block, the count and the node's block: the gain over a count of 0.
    long[][][] gains = new long[blocks][histograms[0].length][blocks];
    for (int l = 0; l < blocks; l++) {
      for (int count = 0; count < gains[l].length; count++) {
        for (int q = 0; q < blocks; q++) {
          double gain = between(q, l).logLikelihood(count) - between(q, l).logLikelihood(0);
          gains[l][count][q] = Math.round(gain / UNIT);
        }
      }
    }
    long[] sums = counts.reduce(pairs -> summedGains(pairs, own, gains), Vectors::add);
    double[][] unobserved = new double[blocks][blocks];
    for (int home = 0; home < blocks; home++) {
      for (int q = 0; q < blocks; q++) {
        unobserved[home][q] = Math.log((double) sizes[q]) - between(q, home).logLikelihood(0);
        for (int l = 0; l < blocks; l++)
          unobserved[home][q] += sizes[l] * between(q, l).logLikelihood(0);
      }
    }
    double[][] posteriors = new double[own.length][blocks];
    for (int i = 0; i < own.length; i++) {
      for (int q = 0; q < blocks; q++)
        posteriors[i][q] = unobserved[own[i]][q] + UNIT * sums[i * blocks + q];
      Vectors.softmax(posteriors[i]);
    }
    return posteriors;
  }

  /** By node and then block, the sum of the gains of the node's observed pairs. */
  private static long[] summedGains(PairCounts pairs, int[] labels, long[][][] gains) {
    int blocks = gains.length;
    long[] sums = new long[labels.length * blocks];
    pairs.forEach(
        (low, high, count) -> {
          for (int q = 0; q < blocks; q++) {
            sums[low * blocks + q] += gains[labels[high]][count][q];
            sums[high * blocks + q] += gains[labels[low]][count][q];
          }
        });
    return sums;
  }
}
