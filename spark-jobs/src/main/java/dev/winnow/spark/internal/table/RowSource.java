package dev.winnow.spark.internal.table;

import dev.winnow.spark.internal.engine.Pull;
import java.io.IOException;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * One partition's rows in Spark's form, each valid until the next. A cell is there once it has been
 * loaded.
 */
@FunctionalInterface
public interface RowSource extends Pull<InternalRow> {
  /** As {@link Rows#jump}. */
  default boolean jump(long rows) throws IOException {
    return false;
  }

  /** Fills in a cell of the present row, if that waits until it is wanted. */
  default void load(int place) {}
}
