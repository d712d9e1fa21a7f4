package dev.winnow.spark.internal.io.matrix;

import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.RowProblem;
import org.apache.spark.api.java.JavaRDD;

/** A matrix of numbers in a file, whose rows tasks can read in pieces. */
interface StoredMatrix {
  /** A line of text may have no more columns. */
  int MAX_COLUMNS = 250_000;

  long rows();

  int columns();

  /** The rows of each matrix, where the file is a stack of several; otherwise 0. */
  default int stacked() {
    return 0;
  }

  boolean isWhole();

  /** A partition for the rows between each two bounds, which holds their cells row by row. */
  JavaRDD<double[]> pieces(Engine engine, long[] bounds);

  static void requireShape(long rows, long columns) {
    if (rows < 1 || columns < 1 || columns > MAX_COLUMNS)
      throw new RowProblem(
          Wording.format(
              "its header gives %,d rows and %,d columns. Give at least one row, and from 1 to %,d"
                  + " columns.",
              rows, columns, MAX_COLUMNS));
  }
}
