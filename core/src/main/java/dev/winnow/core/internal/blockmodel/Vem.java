package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.math.BlockPairs;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.text.Wording;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Variational EM (Rebafka, Roquain and Villers 2019, algorithm 1), with one pass an iteration.
 *
 * <p>All memberships move at once, which can overshoot. A step that would lower the bound is taken
 * back and halved.
 */
record Vem(MixtureFitter fitter) implements Serializable {
  private static final double NEGLIGIBLE = 1e-9;
  private static final double LEAST_STEP = 0.05;

  VariationalFit start(PairScores scores, double[][] tau, double nullSd) {
    BlockPairs cells = new BlockPairs(tau[0].length, fitter.directed);
    double[][] histograms = ScorePass.over(scores, fitter.grid, cells, tau, null).histograms;
    return new VariationalFit(tau, histograms, fitter.start(cells, histograms, nullSd));
  }

  /**
   * Iterates until the gain is below the tolerance, or too slow to reach {@code rival} in the
   * iterations that are left.
   */
  VariationalFit iterate(
      PairScores scores, VariationalFit start, int iterations, double tolerance, double rival) {
    VariationalFit fit =
        new VariationalFit(
            start.tau, start.histograms, fitter.advance(start.mixture, start.histograms));
    DoubleArrayList trace = new DoubleArrayList(start.trace);
    double[][] logits = new double[0][];
    double step = 1;
    boolean converged = fit.blocks() == 1;
    for (int left = iterations; left > 0 && !converged; left--) {
      // The last pass gave logits under the model before its M-step, which mostly serve.
      boolean fresh = logits.length == 0;
      if (fresh) logits = pass(scores, fit.tau, fit.mixture).logits;
      double[][] tau = move(fit, logits, step);
      ScorePass pass = pass(scores, tau, fit.mixture);
      VariationalFit next =
          new VariationalFit(tau, pass.histograms, fitter.advance(fit.mixture, pass.histograms));
      double gain = next.criterion - fit.criterion;
      converged = Math.abs(gain) < tolerance + 1e-9 * Math.abs(fit.bound) || step < LEAST_STEP;
      if (gain < 0) {
        step /= 2;
        if (!fresh) logits = new double[0][];
        continue;
      }
      fit = next;
      logits = pass.logits;
      step = Math.min(1, 1.3 * step);
      trace.add(fit.criterion);
      int count = trace.size();
      scores.stages().note(() -> progress(next, count));
      if (fit.criterion + gain * left < rival) break;
    }
    fit.trace = trace.toDoubleArray();
    fit.converged = converged;
    return fit;
  }

  private static String progress(VariationalFit fit, int iteration) {
    String blocks = Wording.count(fit.blocks(), "block");
    return Wording.format("%s, iteration %d: criterion %.2f", blocks, iteration, fit.criterion);
  }

  VariationalFit converge(PairScores scores, VariationalFit fit, double rival) {
    return settle(iterate(scores, fit, 300, 1e-3, rival));
  }

  /** The converged model at fixed memberships. */
  VariationalFit at(PairScores scores, double[][] tau, double nullSd) {
    VariationalFit fit = settle(start(scores, tau, nullSd));
    fit.converged = true;
    return fit;
  }

  /** Converges a fit's model, and keeps its memberships. */
  VariationalFit settle(VariationalFit fit) {
    VariationalFit settled =
        new VariationalFit(fit.tau, fit.histograms, fitter.converge(fit.mixture, fit.histograms));
    settled.trace =
        DoubleStream.concat(Arrays.stream(fit.trace), DoubleStream.of(settled.criterion)).toArray();
    settled.converged = fit.converged;
    return settled;
  }

  ScorePass pass(PairScores scores, double[][] tau, Mixture mixture) {
    return ScorePass.over(scores, fitter.grid, mixture.cells, tau, mixture);
  }

  private static double[][] move(VariationalFit fit, double[][] logits, double step) {
    double[][] tau = new double[logits.length][];
    for (int i = 0; i < tau.length; i++) {
      double[] node = fit.posterior(logits[i]);
      for (int q = 0; q < node.length; q++) {
        node[q] = fit.tau[i][q] + step * (node[q] - fit.tau[i][q]);
        if (node[q] < NEGLIGIBLE) node[q] = 0;
      }
      tau[i] = Vectors.add(new double[node.length], 1 / Vectors.sum(node), node);
    }
    return tau;
  }
}
