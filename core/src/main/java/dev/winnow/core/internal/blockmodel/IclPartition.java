package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.math.Vectors;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Nodes in blocks, with the four sums of each cell that the ICL needs. A pair is an edge where its
 * cell's model makes that the likelier, so the graph is never stored. Blocks may be empty.
 */
final class IclPartition {
  final int[] labels;
  final int[] sizes;
  final Mixture mixture;
  private final Strip scores;
  private final Icl icl;
  private final double[][] rules;
  private final double[][] sums;

  /** Takes scores in units of the null's sd. */
  IclPartition(Strip scores, Icl icl, int[] labels, Mixture mixture) {
    this.scores = scores;
    this.icl = icl;
    this.labels = labels.clone();
    this.mixture = mixture;
    sizes = new int[mixture.cells.blocks];
    for (int label : labels) sizes[label]++;
    rules = rules(mixture);
    sums = new double[rules.length][4];
    for (int node = 0; node < labels.length; node++) {
      int first = scores.isDirected() ? 0 : node + 1;
      count(node, 0, labels[node], first, byBlock(sums, 0, labels[node]));
    }
  }

  /** A copy whose nodes can move. */
  IclPartition(IclPartition other) {
    scores = other.scores;
    icl = other.icl;
    mixture = other.mixture;
    rules = other.rules;
    labels = other.labels.clone();
    sizes = other.sizes.clone();
    sums = Stream.of(other.sums).map(double[]::clone).toArray(double[][]::new);
  }

  private static double[][] rules(Mixture mixture) {
    double[][] rules = mixture.logOdds();
    for (double[] rule : rules) {
      rule[1] *= mixture.nullSd;
      rule[2] *= mixture.nullSd * mixture.nullSd;
    }
    return rules;
  }

  private static void count(double[][] sums, double[][] rules, int cell, double x) {
    double odds = rules[cell][0] + x * (rules[cell][1] + x * rules[cell][2]);
    // By the sign bit, since a branch would often be mispredicted.
    Icl.add(sums[cell], x, 1 - (int) (Double.doubleToRawLongBits(odds + 0.0) >>> 63));
  }

  /**
   * The rows of a table of cells that a node of a block has on one side, by the other end's block.
   */
  private double[][] byBlock(double[][] byCell, int side, int block) {
    double[][] rows = new double[sizes.length][];
    for (int other = 0; other < rows.length; other++)
      rows[other] = byCell[mixture.cells.of(side, block, other)];
    return rows;
  }

  /**
   * Adds a node's pairs with the nodes from {@code first} on, as if it were in a block, to sums by
   * the other end's block.
   */
  private void count(int node, int side, int block, int first, double[][] into) {
    double[][] own = byBlock(rules, side, block);
    double[] row = scores.sides[side][node];
    for (int j = first; j < row.length; j++) {
      if (!Double.isNaN(row[j])) count(into, own, labels[j], row[j]);
    }
  }

  int blocks() {
    return (int) Arrays.stream(sizes).filter(size -> size > 0).count();
  }

  /** The ICL, less the log-likelihood of all scores under the null. */
  double value() {
    return Icl.ofSizes(sizes) + Stream.of(sums).mapToDouble(icl::ofCell).sum();
  }

  /** Moves a node to its best block, and returns the gain; 0 if it stays. */
  double improve(int node) {
    double[][][] shares = shares(node);
    double[] gains = gains(node, shares);
    int best = Vectors.largest(gains);
    if (gains[best] < 1e-8) return 0;
    shift(node, labels[node], shares, -1);
    shift(node, best, shares, 1);
    return gains[best];
  }

  /** The gain of moving a node to each block; −∞ for an empty one. */
  double[] swapGains(int node) {
    return gains(node, shares(node));
  }

  /**
   * For each block that the node might be in, what it would bring to each cell; no rows for an
   * empty block.
   */
  private double[][][] shares(int node) {
    double[][][] shares = new double[sizes.length][0][];
    for (int block = 0; block < sizes.length; block++) {
      if (sizes[block] == 0) continue;
      double[][] own = new double[scores.sides.length * sizes.length][4];
      for (int side = 0; side < scores.sides.length; side++) {
        int first = side * sizes.length;
        count(node, side, block, 0, Arrays.copyOfRange(own, first, first + sizes.length));
      }
      if (scores.isDirected()) {
        // Both directions within a block are one cell.
        Vectors.add(own[block], 1, own[sizes.length + block]);
        Arrays.fill(own[sizes.length + block], 0);
      }
      shares[block] = own;
    }
    return shares;
  }

  private double[] gains(int node, double[][][] shares) {
    int home = labels[node];
    shift(node, home, shares, -1);
    double[] gains = new double[sizes.length];
    for (int block = 0; block < sizes.length; block++) {
      sizes[block]++;
      gains[block] = shares[block].length == 0 ? -ScoreLaw.INFINITY : Icl.ofSizes(sizes);
      sizes[block]--;
      for (int at = 0; at < shares[block].length; at++) {
        if (shares[block][at][Icl.PAIRS] == 0) continue;
        double[] cell = cell(block, at);
        gains[block] +=
            icl.ofCell(Vectors.add(cell.clone(), 1, shares[block][at])) - icl.ofCell(cell);
      }
    }
    shift(node, home, shares, 1);
    double staying = gains[home];
    Arrays.setAll(gains, block -> gains[block] - staying);
    return gains;
  }

  private double[] cell(int block, int at) {
    return sums[mixture.cells.of(at / sizes.length, block, at % sizes.length)];
  }

  private void shift(int node, int block, double[][][] shares, int sign) {
    labels[node] = block;
    sizes[block] += sign;
    for (int at = 0; at < shares[block].length; at++)
      Vectors.add(cell(block, at), sign, shares[block][at]);
  }

  int[] labelsAfterMerging(int gone, int kept) {
    return Arrays.stream(labels).map(label -> label == gone ? kept : label).toArray();
  }

  /**
   * The gain of a merge, after which the cells of the joined block follow another model. Only their
   * pairs are visited.
   */
  double mergeGain(int gone, int kept, Mixture after) {
    int[] joined = labelsAfterMerging(gone, kept);
    double[][] newRules = rules(after);
    double[][] newSums = new double[sums.length][4];
    for (int i = 0; i < joined.length; i++) {
      for (int side = 0; side < scores.sides.length && joined[i] == kept; side++) {
        double[] row = scores.sides[side][i];
        for (int j = 0; j < row.length; j++) {
          boolean metAgain = joined[j] == kept && (scores.isDirected() ? side == 1 : j < i);
          if (!metAgain && !Double.isNaN(row[j]))
            count(newSums, newRules, mixture.cells.of(side, kept, joined[j]), row[j]);
        }
      }
    }
    int[] newSizes = sizes.clone();
    newSizes[kept] += newSizes[gone];
    newSizes[gone] = 0;
    double gain = Icl.ofSizes(newSizes) - Icl.ofSizes(sizes);
    int[] targets = mixture.cells.afterMerging(gone, kept);
    for (int c = 0; c < sums.length; c++) {
      if (newSums[targets[c]][Icl.PAIRS] > 0) gain += icl.ofCell(newSums[c]) - icl.ofCell(sums[c]);
    }
    return gain;
  }
}
