package dev.winnow.spark.internal.ranking;

import java.io.Serializable;

/** Keys of rows, in no order. NaN is a row without a test. */
public final class Keys implements Serializable {
  private static final long serialVersionUID = 1;

  public final double[] keys;

  /** A number that travels with each key; empty if there is none. */
  public final double[] tags;

  /** Each key's family; empty if there is only one. */
  final int[] families;

  public Keys(double[] keys, double[] tags, int[] families) {
    this.keys = keys;
    this.tags = tags;
    this.families = families;
  }

  public int family(int row) {
    return families.length == 0 ? 0 : families[row];
  }
}
