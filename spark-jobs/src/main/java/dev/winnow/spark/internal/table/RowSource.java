package dev.winnow.spark.internal.table;

import dev.winnow.spark.internal.engine.Pull;
import java.io.IOException;
import org.apache.spark.sql.catalyst.InternalRow;

/** One partition's rows in Spark's form, each valid until the next. */
@FunctionalInterface
public interface RowSource extends Pull<InternalRow> {
  /** As {@link Rows#jump}. */
  default boolean jump(long rows) throws IOException {
    return false;
  }

  /**
   * Whether a column's cells come in pages, and not in the rows. It is known after the first row.
   */
  default boolean isPaged(int place) {
    return false;
  }

  /** The page of such a column that has the present row. */
  default CellPage page(int place) {
    throw new IllegalStateException("The column has no pages.");
  }
}
