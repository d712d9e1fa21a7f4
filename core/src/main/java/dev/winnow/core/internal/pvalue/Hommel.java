package dev.winnow.core.internal.pvalue;

import java.util.function.IntPredicate;

/**
 * Hommel's adjusted p-values, from the lower convex hull of the points (k, k-th smallest p-value).
 *
 * <p>With a(j) the Simes p-value of the j largest p-values, p is adjusted to the greatest over j of
 * min(jp, a(j)). And a(j)/j is the slope of the tangent to the hull from (m − j, 0), so the hull is
 * all that is kept. Agrees with R's {@code p.adjust(p, "hommel")}, which is quadratic. Meijer,
 * Krebs and Goeman (2019), Biometrical Journal 61, 73–82.
 */
public final class Hommel implements Curve {
  private final LowerHull hull;
  private final long m;

  private Hommel(LowerHull hull, long m) {
    this.hull = hull;
    this.m = m;
  }

  /** For a family of m tests; those beyond the ranking count as 1. */
  public static Hommel of(Ranking ranking, long m) {
    LowerHull hull = new LowerHull();
    for (LowerHull part : ranking.map(LowerHull::of)) hull.addAll(part, 0);
    if (m > ranking.size()) hull.add(m, 1);
    return new Hommel(hull, m);
  }

  @Override
  public double at(double key) {
    if (key == PKey.ZERO) return key;
    // Where the hull's tangent of slope p meets the axis gives the greatest j with jp <= a(j).
    int touch = SortedIndex.first(hull.size() - 1, v -> intercept(v + 1, key) <= intercept(v, key));
    long j = m - (long) Math.max(0, Math.ceil(intercept(touch, key)));
    double adjusted = j == 0 ? PKey.ZERO : PKey.times(key, (double) j);
    return Math.min(1, j == m ? adjusted : Math.max(adjusted, simes(j + 1)));
  }

  /** Hommel's h: the size of the largest set of tests that the Simes test does not reject. */
  public long mostNulls(double alpha) {
    long accepted = 0;
    for (long rejected = m + 1; rejected - accepted > 1; ) {
      long middle = (accepted + rejected) / 2;
      if (simes(middle) > alpha) accepted = middle;
      else rejected = middle;
    }
    return accepted;
  }

  private double intercept(int vertex, double slope) {
    return hull.rank(vertex) - PKey.ratio(hull.key(vertex), slope);
  }

  /** The key of the Simes p-value of the j largest p-values. */
  private double simes(long j) {
    IntPredicate touches = v -> hull.rank(v) > m - j && simesAt(v + 1, j) >= simesAt(v, j);
    return simesAt(SortedIndex.first(hull.size() - 1, touches), j);
  }

  private double simesAt(int vertex, long j) {
    long k = hull.rank(vertex) - (m - j);
    double key = hull.key(vertex);
    return k == j ? key : PKey.over(PKey.times(key, (double) j), (double) k);
  }

  @Override
  public int knots() {
    return hull.size();
  }
}
