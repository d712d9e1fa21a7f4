package dev.winnow.core.internal.pvalue;

import java.io.Serializable;
import java.util.Arrays;

/** The lower convex hull of points (rank, key), which are added by ascending rank and key. */
public final class LowerHull implements Serializable {
  private long[] ranks = new long[4];
  private double[] keys = new double[4];
  private int size;

  public static LowerHull of(SortedRun run) {
    LowerHull hull = new LowerHull();
    for (int i = 0; i < run.keys.length; i++) hull.add(run.rank(i), run.keys[i]);
    return hull;
  }

  public void add(long rank, double key) {
    while (size >= 2 && !liesBelowChord(rank, key)) size--;
    if (size == keys.length) {
      ranks = Arrays.copyOf(ranks, 2 * size);
      keys = Arrays.copyOf(keys, 2 * size);
    }
    ranks[size] = rank;
    keys[size++] = key;
  }

  /** Adds the vertices of the hull of later points, whose ranks are short by {@code shift}. */
  public void addAll(LowerHull later, long shift) {
    for (int v = 0; v < later.size; v++) add(later.ranks[v] + shift, later.keys[v]);
  }

  /** Whether the last vertex stays one when a point is added. */
  private boolean liesBelowChord(long rank, double key) {
    double before = keys[size - 2];
    double last = keys[size - 1];
    if (key == last) return false;
    double next = key;
    if (before < 0) {
      // Ratios keep tiny values in range.
      before = PKey.ratio(before, key);
      last = PKey.ratio(last, key);
      next = 1;
    }
    return (last - before) * (rank - ranks[size - 1])
        < (next - last) * (ranks[size - 1] - ranks[size - 2]);
  }

  public int size() {
    return size;
  }

  public long rank(int vertex) {
    return ranks[vertex];
  }

  public double key(int vertex) {
    return keys[vertex];
  }
}
