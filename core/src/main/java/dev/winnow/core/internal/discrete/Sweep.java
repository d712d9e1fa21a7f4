package dev.winnow.core.internal.discrete;

import dev.winnow.core.internal.discrete.Terms.TermKind;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.SortedIndex;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.DoublePredicate;
import org.apache.commons.numbers.core.Sum;
import org.jspecify.annotations.Nullable;

/**
 * One pass up through a window of thresholds, keeping the sum of the tests' terms. Good for one
 * pass.
 *
 * <p>Sums carry twice a double's digits, so the order of the margins and the cuts between windows
 * leave no trace in them.
 */
final class Sweep {
  /** Support points of different tests that agree this closely are one point. */
  static final double TOLERANCE = 1e-11;

  /** Visits a distinct observed p-value, which holds the given ranks. */
  @FunctionalInterface
  interface Observer {
    void at(double key, long firstRank, long lastRank);
  }

  private final WindowPoints window;
  private final double low;
  private final double high;
  private final boolean leaving;
  private final int[] order;
  private final long[] weights;

  /** For each margin, its last point that was passed; −1 before its first. */
  private final int[] current;

  private final Sum total = Sum.create();
  private @Nullable TopSums top;
  private double largest;
  private int passed;

  Sweep(Windows windows, int index, Iterator<WindowPoints> parts) {
    window = WindowPoints.merge(index, parts);
    low = windows.bounds[index];
    high = windows.bounds[index + 1];
    leaving = windows.terms.kind() == TermKind.HAZARD;
    order = KeySort.order(window.points);
    weights = leaving ? window.remaining.clone() : window.tests;
    current = new int[weights.length];
    Arrays.fill(current, -1);
  }

  /** The least threshold that is above t and all that counts as equal to it. */
  static double justAbove(double t) {
    return Math.nextUp(t * (1 + TOLERANCE));
  }

  void overObserved(Observer observer) {
    int[] cells = KeySort.order(window.keys);
    long rank = window.before;
    for (int from = 0, to = 0; from < cells.length; from = to) {
      double key = window.keys[cells[from]];
      long firstRank = rank + 1;
      for (; to < cells.length && window.keys[cells[to]] == key; to++)
        rank += window.counts[cells[to]];
      advance(key);
      observer.at(key, firstRank, rank);
      for (int c = from; leaving && c < to; c++)
        leave(window.marginOfKey[cells[c]], window.counts[cells[c]]);
    }
  }

  /** Visits the last support point below the window and each in it, while the visitor says true. */
  void overPoints(DoublePredicate visitor) {
    int first = SortedIndex.first(order.length, i -> window.points[order[i]] >= low);
    for (int i = Math.max(0, first - 1); i < order.length && window.points[order[i]] < high; i++) {
      double t = window.points[order[i]];
      if (i + 1 < order.length && window.points[order[i + 1]] == t) continue;
      advance(t);
      if (!visitor.test(t)) return;
    }
  }

  private void advance(double t) {
    double end = justAbove(t);
    for (; passed < order.length && window.points[order[passed]] < end; passed++) {
      int point = order[passed];
      int margin = window.marginOfPoint[point];
      if (current[margin] >= 0) add(current[margin], -weights[margin]);
      add(point, weights[margin]);
      current[margin] = point;
      largest = Math.max(largest, window.terms[point]);
    }
  }

  private void leave(int margin, long tests) {
    if (current[margin] >= 0) add(current[margin], -tests);
    weights[margin] -= tests;
  }

  private void add(int point, long tests) {
    total.addProduct((double) tests, window.terms[point]);
    if (top != null) top.add(point, tests);
  }

  double total() {
    return Math.max(0, total.getAsDouble());
  }

  /** The largest term. */
  double largest() {
    return largest;
  }

  /** The sum of the n largest terms. The tree behind it is built only once it is needed. */
  double top(long n) {
    if (top == null) {
      top = new TopSums(window.terms);
      for (int margin = 0; margin < current.length; margin++) {
        if (current[margin] >= 0) top.add(current[margin], weights[margin]);
      }
    }
    return top.sum(n);
  }
}
