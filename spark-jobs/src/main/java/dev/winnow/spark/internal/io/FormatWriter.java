package dev.winnow.spark.internal.io;

import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Writes tables in one format. */
public interface FormatWriter {
  /** Writes a file for each partition, and returns them in order. */
  List<Path> writeParts(Table table, PartFiles files) throws IOException;

  /** Joins the parts in one file, perhaps {@code whole}; empty if the format keeps them apart. */
  Optional<Path> join(List<Path> parts, Path whole, Configuration hadoop) throws IOException;
}
