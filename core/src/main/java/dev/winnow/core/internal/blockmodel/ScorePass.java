package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.math.BlockPairs;
import dev.winnow.core.internal.math.Vectors;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Supplier;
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

    /**
     * The memberships that are not 0, node by node: where each node's start, their blocks, and
     * their values.
     */
    private final int[] starts;

    private final int[] blocks;
    private final double[] shares;

    StripPass(ScoreGrid grid, BlockPairs cells, double[][] tau, double[][] logRatios) {
      this.grid = grid;
      this.cells = cells;
      this.logRatios = logRatios;
      starts = new int[tau.length + 1];
      IntArrayList possible = new IntArrayList();
      DoubleArrayList values = new DoubleArrayList();
      for (int i = 0; i < tau.length; i++) {
        for (int q = 0; q < cells.blocks; q++) {
          if (tau[i][q] == 0) continue;
          possible.add(q);
          values.add(tau[i][q]);
        }
        starts[i + 1] = values.size();
      }
      blocks = possible.toIntArray();
      shares = values.toDoubleArray();
    }

    @Override
    public ScorePass apply(Strip strip) {
      int knots = grid.knots.length;
      ScorePass pass =
          new ScorePass(
              new double[cells.count()][knots],
              new double[logRatios.length == 0 ? 0 : strip.rows()][cells.blocks]);
      double[][] own = new double[cells.blocks][knots];
      for (int row = 0; row < strip.rows(); row++) {
        for (int side = 0; side < strip.sides.length; side++) {
          gather(strip.sides[side][row], own);
          for (int l = 0; l < cells.blocks; l++) {
            for (int q = 0; q < cells.blocks && logRatios.length > 0; q++)
              pass.logits[row][q] += Vectors.dot(own[l], logRatios[cells.of(side, q, l)]);
            // Each pair is met from both its ends.
            for (int e = starts[strip.first + row]; e < starts[strip.first + row + 1]; e++)
              Vectors.add(pass.histograms[cells.of(side, blocks[e], l)], shares[e] / 2, own[l]);
            Arrays.fill(own[l], 0);
          }
        }
      }
      return pass;
    }

    private void gather(double[] row, double[][] own) {
      for (int j = 0; j < row.length; j++) {
        if (Double.isNaN(row[j])) continue;
        double position = grid.position(row[j]);
        int knot = (int) position;
        double upper = position - knot;
        int e = starts[j];
        int end = starts[j + 1];
        do {
          double[] histogram = own[blocks[e]];
          double high = shares[e] * upper;
          histogram[knot] += shares[e] - high;
          histogram[knot + 1] += high;
        } while (++e < end);
      }
    }
  }
}
