package dev.winnow.spark.internal.table;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;

/**
 * Writes a partition of typed files in their own format, with more columns. The input's columns do
 * not pass through Spark's types, so they keep their own.
 */
@FunctionalInterface
public interface Copier extends Serializable {
  void write(int partition, AddedColumns added, OutputStream out, Configuration hadoop)
      throws IOException;
}
