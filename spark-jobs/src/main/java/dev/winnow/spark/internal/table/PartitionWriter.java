package dev.winnow.spark.internal.table;

import java.io.IOException;
import java.io.OutputStream;

/** Writes one partition of a table, which may start or end its file. */
@FunctionalInterface
public interface PartitionWriter {
  void write(OutputStream out, boolean first, boolean last) throws IOException;
}
