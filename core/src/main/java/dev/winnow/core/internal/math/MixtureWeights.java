package dev.winnow.core.internal.math;

import java.util.Arrays;

/**
 * The likeliest weights of a mixture of known components, by Newton's method under the constraint
 * that none is negative. EM takes thousands of steps where the components overlap. Kim, Carbonetto,
 * Stephens and Anitescu (2020), JCGS 29, 261–273.
 */
public final class MixtureWeights {
  private static final int MAX_STEPS = 60;
  private static final int SWEEPS = 100;

  /** A step that gains less log-likelihood than this is the last. */
  private static final double TOLERANCE = 1e-3;

  /** Keeps the curvature finite in a cell that no component explains. */
  private static final double LEAST_CHANCE = 1e-100;

  private final double[] counts;
  private final double total;
  private double[] weights;

  /** Takes the observations in each cell. */
  public MixtureWeights(double[] counts, int components) {
    this.counts = counts;
    total = Vectors.sum(counts);
    weights = new double[components];
    Arrays.fill(weights, 1.0 / components);
  }

  /**
   * The greatest log-likelihood, given each component's chance of each cell. The search starts near
   * where the last one ended.
   */
  public double maximize(double[][] chances) {
    for (int k = 0; k < weights.length; k++)
      weights[k] = 0.999 * weights[k] + 0.001 / weights.length;
    double best = objective(chances, weights);
    for (int step = 0; step < MAX_STEPS; step++) {
      double[] move = Vectors.add(newtonTarget(chances), -1, weights);
      double before = best;
      // A whole step can take a weight to 0 that a few cells need, and the way back is slow.
      for (double length = 0.99; length > 1e-4; length /= 2) {
        double[] tried = Vectors.add(weights.clone(), length, move);
        double value = objective(chances, tried);
        if (!(value > best)) continue;
        weights = tried;
        best = value;
        break;
      }
      if (best - before < TOLERANCE) break;
    }
    return best;
  }

  /** The log-likelihood with a price on the weights, under which their best sum is 1. */
  private double objective(double[][] chances, double[] tried) {
    double[] mixed = mix(chances, tried);
    double sum = total * (1 - Vectors.sum(tried));
    for (int cell = 0; cell < counts.length; cell++) sum += counts[cell] * Math.log(mixed[cell]);
    return sum;
  }

  private double[] mix(double[][] chances, double[] tried) {
    double[] mixed = new double[counts.length];
    Arrays.fill(mixed, LEAST_CHANCE);
    for (int k = 0; k < tried.length; k++) Vectors.add(mixed, tried[k], chances[k]);
    return mixed;
  }

  /** The best weights under a quadratic approximation, found one coordinate at a time. */
  private double[] newtonTarget(double[][] chances) {
    double[] mixed = mix(chances, weights);
    double[] slopes = new double[weights.length];
    double[][] curvature = new double[weights.length][weights.length];
    double[] scaled = new double[counts.length];
    for (int k = 0; k < weights.length; k++) {
      for (int cell = 0; cell < counts.length; cell++) {
        double share = counts[cell] * chances[k][cell] / mixed[cell];
        slopes[k] += share;
        scaled[cell] = share / mixed[cell];
      }
      slopes[k] -= total;
      for (int l = 0; l <= k; l++)
        curvature[l][k] = curvature[k][l] = Vectors.dot(scaled, chances[l]);
    }
    double[] target = weights.clone();
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int k = 0; k < target.length; k++) {
        double change = Math.max(-target[k], slopes[k] / (curvature[k][k] + LEAST_CHANCE));
        if (change == 0) continue;
        target[k] += change;
        Vectors.add(slopes, -change, curvature[k]);
      }
    }
    return target;
  }
}
