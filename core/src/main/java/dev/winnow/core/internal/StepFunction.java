package dev.winnow.core.internal;

/** A curve of flat steps. A step holds up to and including its end; the last one has no end. */
public final class StepFunction implements Curve {
  private static final long serialVersionUID = 1;

  private final SortedIndex ends;
  private final double[] values;

  /** Takes one more value than ends. */
  public StepFunction(double[] ends, double[] values) {
    this.ends = new SortedIndex(ends);
    this.values = values;
  }

  @Override
  public double at(double key) {
    return values[ends.countBelow(key)];
  }

  @Override
  public int knots() {
    return values.length;
  }
}
