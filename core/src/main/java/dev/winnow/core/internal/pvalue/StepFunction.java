package dev.winnow.core.internal.pvalue;

import org.jspecify.annotations.Nullable;

/** A curve of flat steps. A step holds up to and including its end; the last one has no end. */
final class StepFunction implements Curve {
  private final double[] ends;
  private final double[] values;

  /** Built where it is first needed. Two threads may both build it, which does no harm. */
  private transient @Nullable SortedIndex index;

  /** Takes one more value than ends. */
  StepFunction(double[] ends, double[] values) {
    this.ends = ends;
    this.values = values;
  }

  @Override
  public double at(double key) {
    if (ends.length == 0 || key > ends[ends.length - 1]) return values[ends.length];
    return values[index().countBelow(key)];
  }

  private SortedIndex index() {
    SortedIndex search = index;
    if (search == null) {
      search = new SortedIndex(ends);
      index = search;
    }
    return search;
  }

  @Override
  public double[] atAll(double[] keys) {
    return KeySort.gather(values, index().countBelow(keys));
  }

  @Override
  public double[] atAscending(double[] keys) {
    double[] found = new double[keys.length];
    for (int i = 0, step = 0; i < keys.length; i++) {
      while (step < ends.length && ends[step] < keys[i]) step++;
      found[i] = values[step];
    }
    return found;
  }

  @Override
  public int knots() {
    return values.length;
  }
}
