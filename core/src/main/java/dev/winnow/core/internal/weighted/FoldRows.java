package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.assumptions.TestRows;
import dev.winnow.core.internal.exec.RandomStreams;

/**
 * Consecutive rows, with all that their folds can be keyed on.
 *
 * @param values each row's covariate, or the number of its group
 * @param ids a hash of each row's id, NaN where it has none; empty if the table has no ids
 * @param labels the number of each row's label in {@code --fold-by}; empty without that
 */
public record FoldRows(TestRows tests, double[] values, double[] ids, int[] labels) {
  /** An id as a number, which is the same in every format. */
  public static double id(String text) {
    return text.strip().hashCode();
  }

  boolean hasId(int row) {
    return ids.length > 0 && !Double.isNaN(ids[row]);
  }

  /**
   * What tells a test from the others wherever it stands: its id if that is wanted and there, or
   * else its values.
   */
  long identity(int row, boolean byId) {
    if (byId && hasId(row)) return (long) ids[row];
    // Adding 0 turns -0 into 0.
    return RandomStreams.hash(
        Double.doubleToLongBits(tests.keys()[row]), Double.doubleToLongBits(values[row] + 0.0));
  }
}
