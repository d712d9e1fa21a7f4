package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.math.BlockPairs;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.network.ScoreModel;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The M-step: fits the laws of the scores to the cells' histograms. It also holds what all fits of
 * one graph share.
 */
final class MixtureFitter implements Serializable {
  private static final int QUICK_CYCLES = 3;
  private static final int FULL_CYCLES = 60;

  /** A mixture, its log-likelihood, and that less the penalty of BIC. */
  static final class Fitted implements Serializable {
    final Mixture mixture;
    final double likelihood;
    final double criterion;

    /** Where EM would take the null's sd. */
    private final double nextNullSd;

    private Fitted(Mixture mixture, double likelihood, double criterion, double nextNullSd) {
      this.mixture = mixture;
      this.likelihood = likelihood;
      this.criterion = criterion;
      this.nextNullSd = nextNullSd;
    }
  }

  /** How the edges of one cell are fitted. */
  private interface CellSearch {
    EdgeLawFitter.Point run(EdgeLawFitter fitter, int cell);
  }

  final ScoreLaw law;
  final ScoreModel model;
  final ScoreGrid grid;
  final double[] statistics;
  final boolean directed;

  /** Whether only high scores can be edges. */
  final boolean positive;

  final boolean estimatesNull;
  final long pairs;
  private final double leastNullSd;

  MixtureFitter(
      ScoreModel model,
      ScoreGrid grid,
      boolean directed,
      boolean positive,
      boolean estimatesNull,
      long pairs,
      double leastNullSd) {
    law = model == ScoreModel.GAMMA ? ScoreLaw.GAMMA : ScoreLaw.GAUSSIAN;
    this.model = model;
    this.grid = grid;
    statistics = Arrays.stream(grid.knots).map(law::statistic).toArray();
    this.directed = directed;
    this.positive = positive;
    this.estimatesNull = estimatesNull;
    this.pairs = pairs;
    this.leastNullSd = leastNullSd;
  }

  MixtureFitter estimatingNull(boolean value) {
    return new MixtureFitter(model, grid, directed, positive, value, pairs, leastNullSd);
  }

  double cost(EdgeLaw cell) {
    return (cell.free ? 3 : 2) * Math.log((double) pairs) / 2;
  }

  /** A rough fit from nothing. */
  Fitted start(BlockPairs cells, double[][] histograms, double nullSd) {
    return fit(cells, histograms, nullSd, (fitter, c) -> fitter.search(QUICK_CYCLES));
  }

  /** A step that does not lower the likelihood. */
  Fitted advance(Mixture from, double[][] histograms) {
    Fitted fitted = climb(from, histograms, from.nullSd, 1);
    return estimatesNull ? moveNull(fitted, histograms, 2) : fitted;
  }

  /** Tries other starts in each cell, and converges. */
  Fitted converge(Mixture from, double[][] histograms) {
    CellSearch search =
        (fitter, c) ->
            fitter.better(
                fitter.climb(from.edges[c], FULL_CYCLES),
                fitter.climb(fitter.search(3 * QUICK_CYCLES).cell(), FULL_CYCLES));
    Fitted fitted = fit(from.cells, histograms, from.nullSd, search);
    return estimatesNull ? moveNull(fitted, histograms, FULL_CYCLES) : fitted;
  }

  /** The model after a block has joined another, with the emptied block still in it. */
  Fitted merge(Mixture from, double[][] histograms, int gone, int kept) {
    int[] targets = from.cells.afterMerging(gone, kept);
    double[][] merged = new double[histograms.length][grid.knots.length];
    int[] sources = new int[histograms.length];
    for (int c = 0; c < targets.length; c++) {
      Vectors.add(merged[targets[c]], 1, histograms[c]);
      sources[targets[c]]++;
    }
    CellSearch search =
        (fitter, c) ->
            sources[c] > 1 ? fitter.search(QUICK_CYCLES) : fitter.climb(from.edges[c], 0);
    return fit(from.cells, merged, from.nullSd, search);
  }

  /** The model without edges. */
  Fitted noise(BlockPairs cells, double[][] histograms, double givenSd) {
    double[] all = pool(histograms);
    double sd = estimatesNull ? Math.max(leastNullSd, nullSdOf(spread(all) / pairs)) : givenSd;
    EdgeLaw[] none = new EdgeLaw[cells.count()];
    Arrays.fill(none, new EdgeLaw(0, law.nullMean(sd), sd, false));
    double likelihood = nullLikelihood(all, sd);
    return new Fitted(new Mixture(law, cells, sd, none), likelihood, likelihood, sd);
  }

  /** The sum of a histogram's scores for the gamma law, and otherwise of their squares. */
  private double spread(double[] histogram) {
    return Vectors.dot(histogram, law == ScoreLaw.GAMMA ? grid.knots : statistics);
  }

  private double nullSdOf(double meanSpread) {
    return law == ScoreLaw.GAMMA ? meanSpread : Math.sqrt(meanSpread);
  }

  double[] pool(double[][] histograms) {
    double[] all = new double[grid.knots.length];
    for (double[] histogram : histograms) Vectors.add(all, 1, histogram);
    return all;
  }

  private double nullLikelihood(double[] all, double sd) {
    return Vectors.dot(all, Arrays.stream(grid.knots).map(x -> law.logNull(x, sd)).toArray());
  }

  /** Follows EM's direction for the null's sd, in steps that double while they help. */
  private Fitted moveNull(Fitted start, double[][] histograms, int rounds) {
    Fitted best = start;
    double stride = 1;
    for (int round = 0; round < rounds; round++) {
      double sd = best.mixture.nullSd;
      double factor = Math.max(0.5, Math.min(2, Math.pow(best.nextNullSd / sd, stride)));
      Fitted moved = climb(best.mixture, histograms, Math.max(leastNullSd, sd * factor), 2);
      double gain = moved.criterion - best.criterion;
      if (gain > 0) best = moved;
      if (gain < 1e-6 && stride == 1) break;
      stride = gain < 1e-6 ? 1 : 2 * stride;
    }
    return best;
  }

  private Fitted climb(Mixture from, double[][] histograms, double nullSd, int cycles) {
    return fit(from.cells, histograms, nullSd, (fitter, c) -> fitter.climb(from.edges[c], cycles));
  }

  private Fitted fit(BlockPairs cells, double[][] histograms, double nullSd, CellSearch search) {
    double[] all = pool(histograms);
    double likelihood = nullLikelihood(all, nullSd);
    double penalty = 0;
    // The number of scores that share the null's spread, and their sum or sum of squares.
    double count = Vectors.sum(all);
    double spread = spread(all);
    EdgeLaw[] edges = new EdgeLaw[histograms.length];
    for (int c = 0; c < edges.length; c++) {
      EdgeLawFitter.Point point = search.run(new EdgeLawFitter(this, histograms[c], nullSd), c);
      edges[c] = point.cell();
      likelihood += point.value();
      penalty += cost(edges[c]);
      if (edges[c].free) {
        count -= point.edges();
        spread -= law == ScoreLaw.GAMMA ? point.first() : point.second();
      } else {
        spread -= edges[c].mean * (2 * point.first() - edges[c].mean * point.edges());
      }
    }
    double nextNullSd = nullSdOf(Math.max(0, spread) / Math.max(1e-9, count));
    Mixture mixture = new Mixture(law, cells, nullSd, edges);
    return new Fitted(mixture, likelihood, likelihood - penalty, nextNullSd);
  }
}
