package dev.winnow.core.internal.assumptions;

import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;

/**
 * Some rows, each test in a stretch of neighbours and at a place in it. A row without a test has
 * the key NaN.
 *
 * @param folds each test's fold; empty if there are none
 */
public record OrderedTests(
    double[] keys, IntToLongFunction stretch, IntToDoubleFunction place, double[] folds) {
  public OrderedTests(double[] keys, IntToLongFunction stretch, IntToDoubleFunction place) {
    this(keys, stretch, place, new double[0]);
  }

  /** Tests in one sequence, given each one's rank in it. */
  public static OrderedTests at(double[] keys, IntToLongFunction rank) {
    return new OrderedTests(
        keys,
        row -> rank.applyAsLong(row) / TestLayout.STRETCH,
        row -> (double) rank.applyAsLong(row));
  }

  public OrderedTests inFolds(double[] tags) {
    return new OrderedTests(keys, stretch, place, tags);
  }
}
