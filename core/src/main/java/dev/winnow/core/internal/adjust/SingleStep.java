package dev.winnow.core.internal.adjust;

import dev.winnow.core.internal.pvalue.Curve;
import dev.winnow.core.internal.pvalue.PKey;

/** The Bonferroni and Šidák adjustments, which need no ranks. */
final class SingleStep implements Curve {
  private final boolean sidak;
  private final double m;

  private SingleStep(boolean sidak, double m) {
    this.sidak = sidak;
    this.m = m;
  }

  static Curve bonferroni(double m) {
    return new SingleStep(false, m);
  }

  static Curve sidak(double m) {
    return new SingleStep(true, m);
  }

  @Override
  public double at(double key) {
    return Math.min(1, sidak ? PKey.anyOf(key, m) : PKey.times(key, m));
  }

  @Override
  public int knots() {
    return 1;
  }
}
