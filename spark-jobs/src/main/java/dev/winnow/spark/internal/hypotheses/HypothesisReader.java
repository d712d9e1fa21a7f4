package dev.winnow.spark.internal.hypotheses;

import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import java.io.Serializable;

/** Reads what a job needs of one test. */
public interface HypothesisReader extends Serializable {
  /** The columns that it reads; negative numbers are ignored. */
  int[] columns();

  /** Whether the first number is the test's p-value, as a key. */
  default boolean givesKeys() {
    return false;
  }

  /** How many numbers it gives for a test. */
  int width();

  /**
   * Fills in the numbers, the first of which is NaN if the row has no test. Throws {@link
   * RowProblem}.
   */
  void read(Rows row, double[] values);
}
