package dev.winnow.core.internal.discrete;

import dev.winnow.core.internal.pvalue.SortedIndex;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

/**
 * What each test adds to a procedure's sum at a threshold t, as a function of F(t).
 *
 * @param mid whether p-values are mid-p values; F is then their true null distribution
 * @param cut the threshold τ of {@link TermKind#SCALED}
 * @param reach only tests whose smallest p-value is at most this take part
 */
record Terms(TermKind kind, boolean mid, double cut, double reach) implements Serializable {
  enum TermKind {
    /** Nothing: only the observed p-values are wanted. */
    NONE,
    /** F(t). */
    CDF,
    /** F(t) / (1 − F(t)). */
    ODDS,
    /** F(t) / (1 − F(τ)). */
    SCALED,
    /** −log(1 − F(t)), for the tests whose own p-value is at least t. */
    HAZARD
  }

  /**
   * Stand for infinity at F = 1: large enough to fail any test, and small enough to be added and
   * taken away.
   */
  private static final double MAX_ODDS = 1e18;

  private static final double MAX_HAZARD = 750;

  Terms(TermKind kind, boolean mid) {
    this(kind, mid, 0, 1);
  }

  /** The j-th point at which a test's F jumps. It jumps to {@code support[j]}. */
  double point(double[] support, int j) {
    return mid ? (support[j] + (j == 0 ? 0 : support[j - 1])) / 2 : support[j];
  }

  int pointsBelow(double[] support, double t) {
    return SortedIndex.first(support.length, j -> point(support, j) >= t);
  }

  /** The term as a function of F, for one test. */
  DoubleUnaryOperator of(double[] support) {
    return switch (kind) {
      case NONE, CDF -> f -> f;
      case ODDS -> f -> Math.min(MAX_ODDS, f / (1 - f));
      case HAZARD -> f -> Math.min(MAX_HAZARD, -Math.log1p(-f));
      case SCALED -> {
        int reached = pointsBelow(support, Sweep.justAbove(cut));
        double room = reached == 0 ? 1 : 1 - support[reached - 1];
        yield f -> Math.min(MAX_ODDS, f / room);
      }
    };
  }
}
