package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.math.BlockPairs;
import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One pass over the scores at given memberships τ: each cell's histogram, and the log-likelihood of
 * each node in each block.
 *
 * <p>A pair counts only through its score, so each node's scores are gathered into one histogram
 * for each block of the other end. That needs no exp or log, and a step for each block that the
 * other end may be in.
 */
public final class ScorePass implements Serializable {
  final double[][] histograms;

  /** Each node's log-likelihood in each block, without the proportions; empty without a model. */
  final double[][] logits;

  private ScorePass(double[][] histograms, double[][] logits) {
    this.histograms = histograms;
    this.logits = logits;
  }

  static ScorePass over(
      PairScores scores,
      ScoreGrid grid,
      BlockPairs cells,
      double[][] tau,
      @Nullable Mixture mixture) {
    double[][] logRatios = mixture == null ? new double[0][] : mixture.logRatios(grid);
    return scores.strips().reduce(new StripPass(grid, cells, tau, logRatios), ScorePass::append);
  }

  /** Joins this pass and the pass over the next strips. */
  private ScorePass append(ScorePass later) {
    for (int c = 0; c < histograms.length; c++) Vectors.add(histograms[c], 1, later.histograms[c]);
    return new ScorePass(
        histograms,
        Stream.concat(Stream.of(logits), Stream.of(later.logits)).toArray(double[][]::new));
  }

  /**
   * A pass with everything that an iteration needs, at memberships that leave every block possible.
   * For benchmarks.
   */
  public static Supplier<ScorePass> hardest(Strip scores, int blocks) {
    ScoreGrid grid = new ScoreGrid(ScoreLaw.GAUSSIAN, 1, 200_000_000, -6, 8);
    BlockPairs cells = new BlockPairs(blocks, false);
    double[][] tau = new double[scores.rows()][blocks];
    for (double[] node : tau) Arrays.fill(node, 1.0 / blocks);
    EdgeLaw[] edges = new EdgeLaw[cells.count()];
    Arrays.fill(edges, new EdgeLaw(0.1, 2, 1, false));
    Mixture mixture = new Mixture(ScoreLaw.GAUSSIAN, cells, 1, edges);
    return () -> over(PairScores.of(scores), grid, cells, tau, mixture);
  }

  private static final class StripPass implements Partitioned.Kernel<Strip, ScorePass> {
    private final ScoreGrid grid;
    private final BlockPairs cells;
    private final double[][] logRatios;

    private final double[][] tau;

    /** By block: the nodes that may be in it, and their memberships. */
    private final int[][] members;

    private final double[][] shares;

    StripPass(ScoreGrid grid, BlockPairs cells, double[][] tau, double[][] logRatios) {
      this.grid = grid;
      this.cells = cells;
      this.tau = tau;
      this.logRatios = logRatios;
      members = new int[cells.blocks][];
      shares = new double[cells.blocks][];
      for (int block = 0; block < cells.blocks; block++) {
        int q = block;
        members[q] = IntStream.range(0, tau.length).filter(i -> tau[i][q] != 0).toArray();
        shares[q] = Arrays.stream(members[q]).mapToDouble(i -> tau[i][q]).toArray();
      }
    }

    @Override
    public ScorePass apply(Strip strip) {
      int knots = grid.knots.length;
      ScorePass pass =
          new ScorePass(
              new double[cells.count()][knots],
              new double[logRatios.length == 0 ? 0 : strip.rows()][cells.blocks]);
      double[] own = new double[knots];
      int[] below = new int[tau.length];
      double[] upper = new double[tau.length];
      for (int row = 0; row < strip.rows(); row++) {
        double[] node = tau[strip.first + row];
        for (int side = 0; side < strip.sides.length; side++) {
          place(strip.sides[side][row], below, upper);
          for (int l = 0; l < cells.blocks; l++) {
            gather(members[l], shares[l], below, upper, own);
            for (int q = 0; q < cells.blocks; q++) {
              if (logRatios.length > 0)
                pass.logits[row][q] += Vectors.dot(own, logRatios[cells.of(side, q, l)]);
              // Each pair is met from both its ends.
              if (node[q] != 0)
                Vectors.add(pass.histograms[cells.of(side, q, l)], node[q] / 2, own);
            }
          }
        }
      }
      return pass;
    }

    /** Finds each score's knot, which is −1 if it has no value, and its share of the next. */
    private void place(double[] row, int[] below, double[] upper) {
      for (int j = 0; j < row.length; j++) {
        double position = Double.isNaN(row[j]) ? -1 : grid.position(row[j]);
        double knot = Math.floor(position);
        below[j] = (int) knot;
        upper[j] = position - knot;
      }
    }

    private static void gather(
        int[] nodes, double[] shares, int[] below, double[] upper, double[] histogram) {
      Arrays.fill(histogram, 0);
      for (int e = 0; e < nodes.length; e++) {
        int knot = below[nodes[e]];
        if (knot < 0) continue;
        double high = shares[e] * upper[nodes[e]];
        histogram[knot] += shares[e] - high;
        histogram[knot + 1] += high;
      }
    }
  }
}
