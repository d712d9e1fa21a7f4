package dev.winnow.spark.internal.table;

import java.io.IOException;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** A cursor over one partition of a {@link Table}. Columns are numbered as in the table. */
public interface Rows {
  /** Moves to the next row; false at the end. */
  boolean next() throws IOException;

  /**
   * Passes over so many rows without reading them, if that is possible. Only a file that is known
   * to be unchanged does so.
   */
  default boolean jump(long rows) throws IOException {
    return false;
  }

  /** The 1-based line or row of this partition that is being read; at the end, how many it had. */
  long position();

  /** The cell as a number, NaN if it is missing. Throws {@link RowProblem} for other text. */
  double number(int column);

  /** The cell as text; empty if it is null. */
  String text(int column);

  /**
   * The cell's first byte in UTF-8, by which most cells can be passed over without a look; 0 if it
   * is empty or no text.
   */
  byte initial(int column);

  /** A hash of the cell without padding; 0 if it is empty or a sign of a missing value. */
  long hash(int column);

  /**
   * The {@link #hash} of the cell, and those of the next rows' as far as they are at hand. Returns
   * how many it filled in.
   */
  default int hashAhead(int column, long[] hashes) {
    hashes[0] = hash(column);
    return 1;
  }

  /** A hash that covers at least these cells, by which a later pass knows the row again. */
  default long fingerprint(int[] columns) {
    long hash = 0;
    for (int column : columns) hash = 31 * hash + hash(column);
    return hash;
  }

  /** Whether every line so far was a row that needed no care, so later passes can be quicker. */
  default boolean isPlain() {
    return false;
  }

  /**
   * A sentence, after a space, on what the row itself shows to be a likely cause of its problem; or
   * empty.
   */
  default String likelyCause() {
    return "";
  }

  /** The cell in Spark's form, valid until the next row; null if it is null or empty text. */
  @Nullable Object cell(int column);

  /** All opened columns in Spark's form, valid until the next row. */
  InternalRow row();

  /** Writes all opened columns as cells of text. */
  void write(TextSink sink) throws IOException;

  /** How often each oddity was met so far, by the warning that it calls for. */
  default Map<String, Long> oddities() {
    return Map.of();
  }
}
