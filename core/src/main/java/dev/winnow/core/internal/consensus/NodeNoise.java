package dev.winnow.core.internal.consensus;

import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.math.BlockPairs;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How each node's rate of false edges departs from that of its blocks.
 *
 * <p>A node's evidence is the derivative of its pairs' log-likelihood in the log of that rate, less
 * the part that having more or fewer true edges would explain.
 */
final class NodeNoise {
  /** Evidence is summed in whole numbers of this unit, so that its order does not matter. */
  private static final double UNIT = 0x1p-24;

  private static final double BEYOND_CHANCE = 3.3;

  /**
   * False edges may be this much more frequent than the blocks' rates say before nodes are parted.
   */
  private static final double PARTED_ABOVE = 1.05;

  private static final int MAX_ROUNDS = 5;
  private static final int MAX_CLASSES = 120;

  /** The most nodes times classes. */
  private static final long MAX_MEMBERSHIPS = 50_000_000;

  final BlockNoise model;

  /** By node, a score that is standard normal if it is as noisy as its block. */
  final double[] scores;

  /** By block, the variance of a node's evidence. */
  private final double[] information;

  NodeNoise(BlockNoise model, Partitioned<PairCounts> counts) {
    this.model = model;
    double[][] evidence =
        Stream.of(model.noise).map(EdgeNoise::evidenceOfFalseEdges).toArray(double[][]::new);
    int blocks = model.cells.blocks;
    double[] ifUnobserved = new double[blocks];
    information = new double[blocks];
    for (int q = 0; q < blocks; q++) {
      for (int l = 0; l < blocks; l++) {
        double[] own = evidence[model.cells.of(q, l)];
        long others = Math.max(0, model.sizes[l] - (q == l ? 1 : 0));
        ifUnobserved[q] += others * own[0];
        information[q] += others * model.between(q, l).meanProduct(own, own);
      }
    }
    long[] sums = summedGains(counts, model.labels, model.cells, evidence);
    scores = new double[sums.length];
    Arrays.setAll(
        scores,
        i ->
            (ifUnobserved[model.labels[i]] + UNIT * sums[i])
                / Math.sqrt(information[model.labels[i]] + 1e-300));
  }

  /** By node, what its observed pairs add to the evidence of unobserved ones. */
  private static long[] summedGains(
      Partitioned<PairCounts> counts, int[] labels, BlockPairs cells, double[][] evidence) {
    return counts.reduce(
        pairs -> {
          long[] sums = new long[labels.length];
          pairs.forEach(
              (low, high, count) -> {
                double[] own = evidence[cells.of(labels[low], labels[high])];
                long gain = Math.round((own[count] - own[0]) / UNIT);
                sums[low] += gain;
                sums[high] += gain;
              });
          return sums;
        },
        Vectors::add);
  }

  /**
   * Parts the blocks into classes of quieter and noisier nodes, each with its own rates of false
   * edges, for as long as nodes differ enough to matter where edges begin.
   */
  static NodeNoise refine(BlockNoise communities, Observations observed) {
    NodeNoise present = new NodeNoise(communities, observed.counts());
    for (int round = 0;
        round < MAX_ROUNDS && present.inflation(ConsensusRule.MAP, Double.NaN) > PARTED_ABOVE;
        round++) {
      int[] labels = present.parted();
      int classes = Arrays.stream(labels).max().orElseThrow() + 1;
      if (classes <= present.model.cells.blocks
          || classes > MAX_CLASSES
          || (long) classes * labels.length > MAX_MEMBERSHIPS) break;
      present = new NodeNoise(communities.parted(observed, labels, classes), observed.counts());
    }
    return present;
  }

  /** The variance over the nodes of the log of their rates; 0 unless it is beyond chance. */
  double variance() {
    double excess = Vectors.dot(scores, scores) - scores.length;
    double total = Arrays.stream(model.labels).mapToDouble(q -> information[q]).sum();
    return excess > BEYOND_CHANCE * Math.sqrt(2.0 * scores.length) ? excess / total : 0;
  }

  /** About how much more frequent this makes the false edges of a rule than the model says. */
  double inflation(ConsensusRule rule, double alpha) {
    double variance = variance();
    if (variance == 0) return 1;
    double steepness = new EdgeChoice(model, rule, alpha, 0).steepness();
    return Math.exp(steepness * steepness * variance);
  }

  /** The labels after each block whose nodes differ is cut where that parts their scores best. */
  private int[] parted() {
    int[] labels = model.labels.clone();
    int count = model.cells.blocks;
    for (int q = 0; q < model.cells.blocks; q++) {
      int block = q;
      int[] members =
          IntStream.range(0, labels.length).filter(i -> model.labels[i] == block).toArray();
      double[] own = KeySort.gather(scores, members);
      if (own.length < 2 || Vectors.dot(own, own) < own.length + 2 * Math.sqrt(2.0 * own.length))
        continue;
      double cut = bestCut(KeySort.sorted(own));
      if (Arrays.stream(own).noneMatch(score -> score > cut)) continue;
      for (int i : members) {
        if (scores[i] > cut) labels[i] = count;
      }
      count++;
    }
    return labels;
  }

  /** The last value of the lower part, in the cut that leaves the least variance within both. */
  private static double bestCut(double[] sorted) {
    double mean = Vectors.sum(sorted) / sorted.length;
    double[] between = new double[sorted.length - 1];
    double below = 0;
    for (int k = 0; k < between.length; k++) {
      below += sorted[k] - mean;
      between[k] = below * below / (k + 1.0) / (sorted.length - k - 1.0);
    }
    return sorted[Vectors.largest(between)];
  }
}
