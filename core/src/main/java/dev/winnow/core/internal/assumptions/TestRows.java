package dev.winnow.core.internal.assumptions;

/**
 * Consecutive rows of a table of tests, with their places on the genome. A row without a test has
 * the key NaN.
 *
 * @param firstRow the number of rows before these
 * @param chromosomes each row's {@link Genome#code}; empty if the table has none
 * @param positions NaN for a row without one; empty if the table has none
 */
public record TestRows(long firstRow, double[] keys, double[] chromosomes, double[] positions) {
  /** A whole array, without places. */
  public static TestRows of(double[] keys) {
    return new TestRows(0, keys, new double[0], new double[0]);
  }

  double position(int row) {
    return positions.length == 0 ? Double.NaN : positions[row];
  }
}
