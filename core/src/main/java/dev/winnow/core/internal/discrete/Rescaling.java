package dev.winnow.core.internal.discrete;

import dev.winnow.core.internal.discrete.Terms.TermKind;
import java.util.Collections;

/**
 * The level λ of the rescaled BH procedure (Durand 2018, 3.A.1): the highest at which, for every k,
 * the sum of F(λk/m) / (1 − F(λ)) is at most αk.
 *
 * <p>That sum jumps, so the supremum itself fails; the level returned is just under it.
 */
final class Rescaling {
  private static final double MARGIN = 10 * Sweep.TOLERANCE;

  private Rescaling() {}

  /** Takes a threshold under which no sum exceeds α, and the first point that fails at rank m. */
  static double level(
      DiscreteFamily family, double alpha, boolean mid, double harmless, double failing) {
    long m = family.m;
    double feasible = harmless;
    double infeasible = Math.min(1, failing);
    while (infeasible > feasible * (1 + MARGIN)) {
      double trial = (feasible + infeasible) / 2;
      Terms terms = new Terms(TermKind.SCALED, mid, trial, 1);
      double high = Sweep.justAbove(trial);
      double limit =
          Collections.min(family.sweep(terms, harmless, high, sums -> limit(sums, alpha, m)));
      // A higher trial has smaller denominators and so a lower limit: the answer lies between them.
      feasible = Math.max(feasible, Math.min(trial, limit));
      infeasible = Math.min(infeasible, Math.max(trial, limit));
    }
    double level = feasible * (1 - MARGIN);
    // Plain BH is valid at α itself, but not on mid-p values.
    return mid ? level : Math.max(alpha, level);
  }

  /** The least level at which some λk/m reaches a point whose sum exceeds αk. */
  private static double limit(Sweep sums, double alpha, long m) {
    double[] limit = {Double.POSITIVE_INFINITY};
    sums.overPoints(
        t -> {
          double lastFailingRank = Math.min((double) m, Math.ceil(sums.total() / alpha) - 1);
          if (lastFailingRank >= 1) limit[0] = Math.min(limit[0], t * m / lastFailingRank);
          return true;
        });
    return limit[0];
  }
}
