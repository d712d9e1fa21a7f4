package dev.winnow.core.internal.pvalue;

import java.util.Collections;

/**
 * The bound from the nested sets {p ≤ αk/h}, each with at most k − 1 nulls (Durand 2018, 4.2.1).
 * With h = m it is the Simes bound, with Hommel's h it is closed testing, and with k = 1 alone it
 * is Bonferroni's.
 */
public final class SimesBound extends ThresholdBound {
  private final double alpha;
  private final long h;
  private final double cutoff;

  private SimesBound(double alpha, long h, double cutoff) {
    this.alpha = alpha;
    this.h = h;
    this.cutoff = cutoff;
  }

  /** Closed testing among m tests. Those beyond the ranking must be above the level. */
  public static SimesBound closed(Ranking family, long m, double alpha) {
    return of(family, alpha, Hommel.of(family, m).mostNulls(alpha));
  }

  public static SimesBound of(Ranking family, double alpha, long h) {
    SimesBound uncut = new SimesBound(alpha, h, 1);
    return new SimesBound(alpha, h, Collections.max(family.map(uncut::lastUseful)));
  }

  public static SimesBound bonferroni(double alpha, long m) {
    return new SimesBound(alpha, m, alpha / m);
  }

  /** The k-th critical value. Rounding must not take the last one below α. */
  private double critical(long k) {
    return k == h ? alpha : alpha * k / h;
  }

  private double lastUseful(SortedRun run) {
    for (int i = run.keys.length - 1; i >= 0; i--) {
      if (run.keys[i] <= critical(run.rank(i))) return run.keys[i];
    }
    return PKey.ZERO;
  }

  @Override
  public long shown(long rank, double key) {
    if (key > cutoff) return 0;
    long k = Math.max(1, (long) Math.ceil(Math.max(0, key) * h / alpha) - 1);
    while (key > critical(k)) k++;
    return rank - k + 1;
  }

  @Override
  public double cutoff() {
    return cutoff;
  }
}
