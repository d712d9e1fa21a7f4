package dev.winnow.core.internal.discrete;

import dev.winnow.core.internal.discrete.Terms.TermKind;
import dev.winnow.core.internal.pvalue.PKey;
import java.io.Serializable;

/**
 * A stepwise procedure on m tests: a threshold t passes at rank k if factor × (a sum of terms at t)
 * ≤ αk.
 *
 * @param summed how many of the largest terms are summed: a number, or {@link #UNREJECTED}
 * @param ceiling no threshold passes at which a term exceeds this
 */
record StepRule(Terms terms, long m, double alpha, long summed, double factor, double ceiling)
    implements Serializable {
  /** The m − k + 1 largest terms, as the adaptive procedures have it. */
  static final long UNREJECTED = -1;

  StepRule(Terms terms, long m, double alpha, long summed) {
    this(terms, m, alpha, summed, 1, Double.POSITIVE_INFINITY);
  }

  /** The key of the least level at which t passes at rank k, or some value of at least 1. */
  double score(Sweep sums, double t, long k) {
    // A support point comes as a plain number, which is its own key unless it is 0.
    if (t == 0) return PKey.ZERO;
    if (terms.kind() == TermKind.NONE) return PKey.times(t, (double) m / k);
    // Supports end at the floor. Below it F(t) ≤ t, or 2t for mid-p values, stands in.
    if (t < Tails.FLOOR)
      return PKey.times(
          t, (terms.mid() ? 2 : 1) * factor * m / (terms.kind() == TermKind.HAZARD ? 1 : k));
    if (terms.kind() == TermKind.HAZARD)
      return PKey.of(-Math.expm1(-sums.total()) * (m - k + 1) / m);
    if (sums.largest() >= Sweep.justAbove(ceiling)) return 1;
    double all = factor * sums.total() / k;
    long n = count(k);
    return n == m ? PKey.of(all) : all * n / m >= 1 ? 1 : PKey.of(factor * sums.top(n) / k);
  }

  boolean passes(Sweep sums, double t, long k) {
    if (count(k) < m && t >= Tails.FLOOR && sums.largest() <= ceiling) {
      // The n largest terms sum to between n/m of the total and all of it, which mostly decides.
      double all = factor * sums.total() / k;
      if (all <= alpha) return true;
      if (all * count(k) / m > alpha * (1 + Sweep.TOLERANCE)) return false;
    }
    return score(sums, t, k) <= PKey.of(alpha);
  }

  private long count(long k) {
    return summed == UNREJECTED ? m - k + 1 : summed;
  }
}
