package dev.winnow.spark.internal.sort;

import java.io.Serializable;

/**
 * Numbers of some rows, column by column, with each row's family. NaN in the first column is a row
 * without a test.
 */
public final class KeyColumns implements Serializable {
  private static final long serialVersionUID = 1;

  public final double[][] columns;

  /** Empty if there is only one family. */
  public final int[] families;

  public KeyColumns(int[] families, double[]... columns) {
    this.families = families;
    this.columns = columns;
  }

  /** Other numbers of the same rows. */
  public KeyColumns with(double[]... others) {
    return new KeyColumns(families, others);
  }

  public int size() {
    return columns[0].length;
  }

  public int family(int row) {
    return families.length == 0 ? 0 : families[row];
  }
}
