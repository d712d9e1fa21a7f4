package dev.winnow.core.internal.adjust;

import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.util.Arrays;

/** Estimates of π₀, the share of true nulls among m tests. P-values not given count as 1. */
final class NullShare {
  static final double STOREY_LAMBDA = 0.5;

  /** The top of qvalue's grid λ = 0.05, 0.10, …, 0.95. */
  static final double LAST_LAMBDA = 0.95;

  /**
   * A smoothing spline is linear in its data, and the grid is fixed. These are the weights of the
   * 19 points in the value at 0.95 of the cubic spline with 3 degrees of freedom. R stops its
   * search for that smoothness at a tolerance; the weights are taken at R's stopping point, so as
   * to give its π₀.
   */
  static final double[] SPLINE_WEIGHTS = {
    -0.0024825715888858453, -0.006518909506574094, -0.010526868230942845, -0.01442952517081677,
    -0.018066342179616265, -0.021162327312915223, -0.02329946314850242, -0.02389262740788105,
    -0.02217336361473099, -0.017186178676539, -0.007803486357818212, 0.007233220941485174,
    0.029237055181259235, 0.059454358367027095, 0.09888798411117194, 0.14805555241157153,
    0.20667501952807185, 0.27327385717006225, 0.3447246154841129
  };

  private NullShare() {}

  /** Storey, Taylor and Siegmund's (1 + #{p > λ}) / (m(1 − λ)), not cut at 1. */
  static double storey(Ranking ranking, long m, double lambda) {
    return (1 + atLeast(ranking, m, new double[] {Math.nextUp(lambda)})[0]) / (1 - lambda) / m;
  }

  /** The qvalue package's estimate at one λ, cut at 1; NaN where no p-value reaches λ. */
  static double qvalue(Ranking ranking, long m, double lambda) {
    long count = atLeast(ranking, m, new double[] {lambda})[0];
    return count == 0 ? Double.NaN : Math.min(1, (double) count / m / (1 - lambda));
  }

  /** The qvalue package's default estimate, cut at 1; NaN where that package stops. */
  static double smoothed(Ranking ranking, long m) {
    double[] grid = new double[SPLINE_WEIGHTS.length];
    // Rounded as R's seq does, which decides on which side a p-value of 0.15 falls.
    Arrays.setAll(grid, i -> Math.min(LAST_LAMBDA, 0.05 + i * 0.05));
    long[] counts = atLeast(ranking, m, grid);
    double share = 0;
    for (int i = 0; i < grid.length; i++)
      share += SPLINE_WEIGHTS[i] * counts[i] / (m * (1 - grid[i]));
    return counts[grid.length - 1] == 0 || share <= 0 ? Double.NaN : Math.min(1, share);
  }

  private static long[] atLeast(Ranking ranking, long m, double[] cuts) {
    long[] counts = new long[cuts.length];
    Arrays.fill(counts, m);
    for (int[] below : ranking.map(run -> countsBelow(run, cuts))) {
      for (int i = 0; i < cuts.length; i++) counts[i] -= below[i];
    }
    return counts;
  }

  private static int[] countsBelow(SortedRun run, double[] cuts) {
    int[] below = new int[cuts.length];
    Arrays.setAll(below, i -> SortedIndex.countBelow(run.keys, cuts[i]));
    return below;
  }
}
