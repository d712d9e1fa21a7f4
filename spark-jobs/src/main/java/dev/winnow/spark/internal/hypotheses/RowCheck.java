package dev.winnow.spark.internal.hypotheses;

import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.Rows;
import java.io.Serializable;

/**
 * Looks at the rows while they are scanned, for a sign that some are no tests or that some are
 * absent. Each block has its own copy, which is then sent to the driver: a plain class, for Kryo.
 */
interface RowCheck extends Serializable {
  /** The columns that it reads. */
  int[] columns();

  /** A copy that has seen no row, and keeps the same ones. */
  RowCheck fresh();

  /** Sees each row that meets {@code --where}, and says whether it may be a test. */
  default boolean keeps(Rows row) {
    return true;
  }

  /** Sees each test, with its first number. */
  default void see(Rows row, double key) {}

  /** Adds what a copy saw of later rows. */
  void merge(RowCheck later);

  /**
   * Having seen all rows, settles which to keep. True if those are others, so that the table must
   * be scanned again.
   */
  default boolean reconsider() {
    return false;
  }

  /** Says what it found among so many rows. */
  void report(long rows, Engine engine);
}
