package dev.winnow.spark.internal.hypotheses;

import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import java.io.Serializable;

/** Reads the numbers that make a row a test: its p-value, or its counts. */
public interface HypothesisReader extends Serializable {
  /** The columns that it reads; negative numbers are ignored. */
  int[] columns();

  /** Those of its columns that hold counts, which a row of totals would add up. */
  default int[] counts() {
    return new int[0];
  }

  /** How many numbers it gives for a test. */
  default int width() {
    return 1;
  }

  /**
   * Fills in the numbers, the first of which is NaN if the row has no test. Throws {@link
   * RowProblem}.
   */
  void read(Rows row, double[] values);
}
