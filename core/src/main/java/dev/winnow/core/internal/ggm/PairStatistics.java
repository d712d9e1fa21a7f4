package dev.winnow.core.internal.ggm;

import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.internal.blockmodel.ScoreScale;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.exec.Tasks.Shared;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A regression of each variable on the others, from which any rows of the matrix of scores can be
 * made. Scores have the sign of the partial correlation.
 */
public final class PairStatistics implements Serializable {
  private static final int MAX_IN_ONE_TASK = 3000;
  private static final int MAX_CHECKED = 1000;
  private static final int LEAST_SAMPLES = 10;
  private static final int VARIABLES_PER_TASK = 100;
  private static final int ROWS_AT_ONCE = 32;

  /** For Liu's lasso, δ runs in steps of 1/20 down from 2. */
  private static final int DELTAS = 40;

  /** The δ that Liu's lasso chose; NaN for the other statistics. */
  public final double delta;

  private final GgmStatistic statistic;
  private final Variables data;
  private final Regression[] fits;
  private final double[][] residuals;
  private final double[] variances;

  PairStatistics(GgmStatistic statistic, Variables data, Regression[] fits, double delta) {
    this.statistic = statistic;
    this.data = data;
    this.fits = fits;
    this.delta = delta;
    residuals = new double[fits.length][];
    variances = new double[fits.length];
    for (int v = 0; v < fits.length; v++) {
      residuals[v] = fits[v].predictors.length == 0 ? data.values[v] : fits[v].residual(data, v);
      variances[v] = Variables.product(residuals[v], residuals[v]);
    }
  }

  public static PairStatistics of(GgmStatistic statistic, Variables data, Tasks tasks) {
    int n = data.samples();
    int p = data.count();
    int needed =
        statistic == GgmStatistic.Z_TRANSFORM
            ? p + 2
            : statistic == GgmStatistic.CORRELATION ? 4 : LEAST_SAMPLES;
    if (n < needed)
      throw Checks.invalid(
          "--statistic %s needs at least %,d samples, and there are %,d of %,d variables. %s, or"
              + " pass --transpose if rows and columns are the other way round.",
          statistic, needed, n, p, n >= LEAST_SAMPLES ? "Use ren" : "Give more");
    boolean inOneTask = statistic == GgmStatistic.Z_TRANSFORM || statistic == GgmStatistic.GLASSO;
    if (inOneTask && p > MAX_IN_ONE_TASK)
      throw Checks.invalid(
          "--statistic %s takes up to %,d variables, and there are %,d. Use ren or nodewise.",
          statistic, MAX_IN_ONE_TASK, p);
    Regression[] leastSquares = leastSquares(statistic, data);
    if (statistic == GgmStatistic.LIU_LASSO) return tuned(data, tasks);
    Regression[] fits =
        switch (statistic) {
          case CORRELATION ->
              Collections.nCopies(p, new Regression(new int[0], new double[0], 1))
                  .toArray(Regression[]::new);
          case Z_TRANSFORM -> leastSquares;
          case GLASSO ->
              Precision.graphicalLasso(
                  Precision.covariance(data.values), Math.sqrt(Math.log(p) / n));
          // With p ≤ √n the usual penalty is undefined; it tends to 0 there, and least squares is
          // sound.
          default -> (long) p * p <= n ? leastSquares : scaledLassos(data, statistic, tasks);
        };
    PairStatistics statistics = new PairStatistics(statistic, data, fits, Double.NaN);
    for (int v = p - 1; v >= 0; v--) {
      if (statistics.variances[v] < 1e-9) throw data.determined(v);
    }
    return statistics;
  }

  /**
   * Refuses a variable that others determine. Empty where that cannot be seen, or costs too much.
   */
  static Regression[] leastSquares(GgmStatistic statistic, Variables data) {
    boolean invertible =
        data.samples() > data.count() + 1
            && statistic != GgmStatistic.CORRELATION
            && data.count()
                <= (statistic == GgmStatistic.Z_TRANSFORM ? MAX_IN_ONE_TASK : MAX_CHECKED);
    Regression[] fits = invertible ? Precision.inverse(data) : new Regression[0];
    for (int v = fits.length - 1; v >= 0; v--) {
      if (fits[v].variance < 1e-9) throw data.determined(v);
    }
    return fits;
  }

  private static Regression[] scaledLassos(Variables data, GgmStatistic statistic, Tasks tasks) {
    Tasks.Work<Variables, Regression> fit =
        (all, v) -> scaledLasso(all, v, statistic == GgmStatistic.REN);
    return tasks
        .mapInBatches(tasks.share(data), data.count(), VARIABLES_PER_TASK, fit)
        .toArray(Regression[]::new);
  }

  private static Regression scaledLasso(Variables data, int response, boolean refits) {
    double lambda =
        Math.sqrt(2 * Math.log(data.count() / Math.sqrt(data.samples())) / data.samples());
    Lasso lasso = new Lasso(data, response);
    Regression fit = lasso.solve(lambda, true, -1);
    fit.without = new Regression[refits ? fit.predictors.length : 0];
    Arrays.setAll(fit.without, k -> lasso.solve(lambda, true, fit.predictors[k]));
    return fit;
  }

  /**
   * Liu's choice of δ, among those at which no regression has more predictors than half the
   * samples.
   */
  private static PairStatistics tuned(Variables data, Tasks tasks) {
    Shared<Variables> shared = tasks.share(data);
    List<Regression[]> paths =
        tasks.mapInBatches(shared, data.count(), VARIABLES_PER_TASK, PairStatistics::path);
    int steps = paths.stream().mapToInt(path -> path.length).min().orElseThrow();
    Regression[][] bySteps = new Regression[steps][];
    Arrays.setAll(bySteps, s -> paths.stream().map(path -> path[s]).toArray(Regression[]::new));
    Tasks.Work<Regression[][], Double> misfitAt =
        (fits, s) -> new PairStatistics(GgmStatistic.LIU_LASSO, shared.get(), fits[s], 0).misfit();
    List<Double> misfits = tasks.map(tasks.share(bySteps), steps, misfitAt);
    int best = misfits.lastIndexOf(Collections.min(misfits));
    return new PairStatistics(GgmStatistic.LIU_LASSO, data, bySteps[best], (DELTAS - best) / 20.0);
  }

  static Regression[] path(Variables data, int response) {
    Lasso lasso = new Lasso(data, response);
    List<Regression> path = new ArrayList<>();
    for (int step = 0; step < DELTAS; step++) {
      double lambda = (DELTAS - step) / 20.0 * Math.sqrt(Math.log(data.count()) / data.samples());
      Regression fit = lasso.solve(lambda, false, -1);
      if (step > 0 && 2 * fit.predictors.length > data.samples()) break;
      path.add(fit);
    }
    return path.toArray(Regression[]::new);
  }

  /** How far the shares of scores beyond seven normal quantiles are from the normal law's. */
  private double misfit() {
    double[] quantiles =
        IntStream.rangeClosed(3, 9).mapToDouble(k -> Normal.upperQuantile(k / 20.0)).toArray();
    long[] beyond = new long[quantiles.length];
    for (int first = 0; first < fits.length; first += ROWS_AT_ONCE) {
      for (int j = first + 1; j < fits.length; j++) {
        for (int i = first; i < Math.min(j, first + ROWS_AT_ONCE); i++) {
          double size = Math.abs(score(i, j));
          for (int k = 0; k < beyond.length; k++) beyond[k] += size >= quantiles[k] ? 1 : 0;
        }
      }
    }
    double pairs = fits.length * (fits.length - 1.0) / 2;
    return IntStream.range(0, beyond.length)
        .mapToDouble(k -> Math.pow(beyond[k] / (pairs * (k + 3) / 10) - 1, 2))
        .sum();
  }

  public Strip strip(int from, int to) {
    return Strip.of(from, rows(from, to));
  }

  public double[][] rows(int from, int to) {
    double[][] rows = new double[to - from][fits.length];
    // A few rows at a time, whose residuals stay in the cache.
    for (int first = from; first < to; first += ROWS_AT_ONCE) {
      for (int j = 0; j < fits.length; j++) {
        for (int i = first; i < Math.min(to, first + ROWS_AT_ONCE); i++)
          rows[i - from][j] = i == j ? Double.NaN : score(Math.min(i, j), Math.max(i, j));
      }
    }
    return rows;
  }

  private double score(int i, int j) {
    int n = data.samples();
    double ij = fits[i].coefficient(j);
    double ji = fits[j].coefficient(i);
    // The partial correlation, where the regressions are least squares.
    double partial = ij == 0 ? 0 : ij * Math.sqrt(fits[j].variance / fits[i].variance);
    if (statistic == GgmStatistic.Z_TRANSFORM)
      return ScoreScale.fisherZ(partial, n - fits.length - 1.0);
    boolean refitted = statistic == GgmStatistic.REN && (ij != 0 || ji != 0);
    double product = refitted ? 0 : Variables.product(residuals[i], residuals[j]);
    return switch (statistic) {
      case REN -> {
        double r;
        if (fits[i].without.length < fits[i].predictors.length) r = partial;
        else if (refitted) r = correlation(residualWithout(i, j), residualWithout(j, i));
        else r = product / Math.sqrt(variances[i] * variances[j]);
        yield r * Math.sqrt(n / (1 + r * r));
      }
      case NODEWISE, GLASSO -> {
        double diagonal = 1 / (fits[i].variance * fits[j].variance);
        double entries = ij / fits[i].variance + ji / fits[j].variance;
        yield (entries + product * diagonal) * Math.sqrt(n / (diagonal + entries * entries / 4));
      }
      case LIU_LASSO, LIU_SCALED ->
          (product + variances[i] * ji + variances[j] * ij)
              * Math.sqrt(n / (variances[i] * variances[j]));
      default -> ScoreScale.fisherZ(product, n - 3.0);
    };
  }

  private double[] residualWithout(int response, int other) {
    int at = Arrays.binarySearch(fits[response].predictors, other);
    return at < 0 ? residuals[response] : fits[response].without[at].residual(data, response);
  }

  private static double correlation(double[] one, double[] other) {
    return Vectors.dot(one, other) / Math.sqrt(Vectors.dot(one, one) * Vectors.dot(other, other));
  }
}
