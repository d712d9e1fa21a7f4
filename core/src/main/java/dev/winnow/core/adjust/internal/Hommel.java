package dev.winnow.core.adjust.internal;

import dev.winnow.core.internal.Curve;
import dev.winnow.core.internal.PKey;
import dev.winnow.core.internal.Ranking;
import dev.winnow.core.internal.Run;
import dev.winnow.core.internal.SortedIndex;
import java.util.Arrays;

/**
 * Hommel's adjusted p-values, from the lower convex hull of the points (k, k-th smallest p-value).
 *
 * <p>With a(j) the Simes p-value of the j largest p-values, p is adjusted to the greatest over j of
 * min(jp, a(j)). And a(j)/j is the slope of the tangent to the hull from (m − j, 0), so the hull is
 * all that is kept. Agrees with R's {@code p.adjust(p, "hommel")}, which is quadratic. Meijer,
 * Krebs and Goeman (2019), Biometrical Journal 61, 73–82.
 */
public final class Hommel implements Curve {
  private static final long serialVersionUID = 1;

  private long[] ranks = new long[4];
  private double[] keys = new double[4];
  private int size;

  private Hommel() {}

  /** The hull of a family of m tests; those beyond the ranking count as 1. */
  public static Hommel of(Ranking ranking, long m) {
    Hommel hull = new Hommel();
    for (Hommel part : ranking.map(Hommel::ofRun)) {
      for (int v = 0; v < part.size; v++) hull.add(part.ranks[v], part.keys[v]);
    }
    if (m > ranking.size()) hull.add(m, 1);
    return hull;
  }

  private static Hommel ofRun(Run run) {
    Hommel hull = new Hommel();
    for (int i = 0; i < run.keys.length; i++) hull.add(run.rank(i), run.keys[i]);
    return hull;
  }

  private void add(long rank, double key) {
    while (size >= 2 && !liesBelowChord(rank, key)) size--;
    if (size == keys.length) {
      ranks = Arrays.copyOf(ranks, 2 * size);
      keys = Arrays.copyOf(keys, 2 * size);
    }
    ranks[size] = rank;
    keys[size++] = key;
  }

  /** Whether the last vertex stays one when a point is added. Ratios keep tiny values in range. */
  private boolean liesBelowChord(long rank, double key) {
    if (key == keys[size - 1]) return false;
    double before = PKey.ratio(keys[size - 2], key);
    double last = PKey.ratio(keys[size - 1], key);
    return (last - before) * (rank - ranks[size - 1])
        < (1 - last) * (ranks[size - 1] - ranks[size - 2]);
  }

  @Override
  public double at(double key) {
    if (key == PKey.ZERO) return key;
    long m = ranks[size - 1];
    // Where the hull's tangent of slope p meets the axis gives the greatest j with jp <= a(j).
    int touch = SortedIndex.first(size - 1, v -> intercept(v + 1, key) <= intercept(v, key));
    long j = m - (long) Math.max(0, Math.ceil(intercept(touch, key)));
    double adjusted = j == 0 ? PKey.ZERO : PKey.times(key, (double) j);
    return Math.min(1, j == m ? adjusted : Math.max(adjusted, simes(j + 1)));
  }

  private double intercept(int vertex, double slope) {
    return ranks[vertex] - PKey.ratio(keys[vertex], slope);
  }

  /** The key of the Simes p-value of the j largest p-values. */
  public double simes(long j) {
    long origin = ranks[size - 1] - j;
    int touch =
        SortedIndex.first(
            size - 1, v -> ranks[v] > origin && simesAt(v + 1, j, origin) >= simesAt(v, j, origin));
    return simesAt(touch, j, origin);
  }

  private double simesAt(int vertex, long j, long origin) {
    long k = ranks[vertex] - origin;
    return k == j ? keys[vertex] : PKey.over(PKey.times(keys[vertex], (double) j), (double) k);
  }

  @Override
  public int knots() {
    return size;
  }
}
