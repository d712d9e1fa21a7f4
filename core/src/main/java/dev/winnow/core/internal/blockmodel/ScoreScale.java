package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.math.Normal;

/** Turns p-values and correlations into scores that are standard normal without an edge. */
public final class ScoreScale {
  /** The score of the smallest p-value that a double holds. */
  private static final double LARGEST_P_SCORE = 38.5;

  private ScoreScale() {}

  /** Without the cap, p-values that were rounded to 1 would be the most extreme of all. */
  public static double scoreOf(double p) {
    return Math.min(LARGEST_P_SCORE, Normal.upperQuantile(Math.min(p, 0.999)));
  }

  /** The score of a correlation, with so many degrees of freedom. It is finite at ±1. */
  public static double fisherZ(double correlation, double freedom) {
    double r = Math.min(Math.abs(correlation), 1 - 1e-12);
    return Math.copySign(Math.sqrt(freedom) * StrictMath.log1p(2 * r / (1 - r)) / 2, correlation);
  }
}
