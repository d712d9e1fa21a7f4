package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.math.BlockPairs;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Stream;

/** The laws of the scores in every cell (pair of blocks): θ without the blocks' proportions. */
public final class Mixture implements Serializable {
  /** How far the null's bulk reaches, in its sds. */
  private static final double BULK = 1.75;

  public final BlockPairs cells;
  public final double nullSd;
  final ScoreLaw law;
  final EdgeLaw[] edges;

  Mixture(ScoreLaw law, BlockPairs cells, double nullSd, EdgeLaw[] edges) {
    this.law = law;
    this.cells = cells;
    this.nullSd = nullSd;
    this.edges = edges;
  }

  public EdgeLaw between(int from, int to) {
    return edges[cells.of(from, to)];
  }

  /** The probability of an interval under the null. */
  double nullMass(double from, double to) {
    return law.mass(from, to, law.nullMean(nullSd), nullSd);
  }

  double[][] logOdds() {
    return Stream.of(edges).map(cell -> cell.logOdds(law, nullSd)).toArray(double[][]::new);
  }

  /**
   * For each cell and knot, d = log(w g + (1 − w) g₀), less log g₀. The paper's equation 13 is not
   * this, and is wrong.
   */
  double[][] logRatios(ScoreGrid grid) {
    double[][] table = new double[edges.length][grid.knots.length];
    for (int c = 0; c < table.length; c++) {
      double[] odds = edges[c].logOdds(law, nullSd);
      double none = Math.log1p(-edges[c].weight);
      for (int b = 0; b < table[c].length; b++) {
        double t = odds[0] + odds[1] * grid.knots[b] + odds[2] * law.statistic(grid.knots[b]);
        table[c][b] = none + (t > 36 ? t : Math.log(1 + Math.exp(t)));
      }
    }
    return table;
  }

  /** The model on some of its blocks, in the given order. */
  Mixture select(int[] blocks) {
    BlockPairs fewer = new BlockPairs(blocks.length, cells.directed);
    EdgeLaw[] chosen = new EdgeLaw[fewer.count()];
    for (int q = 0; q < blocks.length; q++) {
      for (int l = 0; l < blocks.length; l++)
        chosen[fewer.of(q, l)] = between(blocks[q], blocks[l]);
    }
    return new Mixture(law, fewer, nullSd, chosen);
  }

  /** This model of one block, for any blocks. */
  Mixture repeated(BlockPairs many) {
    EdgeLaw[] same = new EdgeLaw[many.count()];
    Arrays.fill(same, edges[0]);
    return new Mixture(law, many, nullSd, same);
  }

  /**
   * This model without the edges whose law lies wholly inside the null's bulk. Such a law only says
   * that those scores spread less than is stated, and would make them all edges.
   */
  Mixture withoutInnerLaws() {
    EdgeLaw[] kept = edges.clone();
    for (int c = 0; c < kept.length; c++) {
      EdgeLaw own = kept[c];
      if (Math.abs(own.mean) + 2 * own.sd < BULK * nullSd)
        kept[c] = new EdgeLaw(0, own.mean, own.sd, own.free);
    }
    return new Mixture(law, cells, nullSd, kept);
  }
}
