package dev.winnow.spark.internal.io.arrow;

import dev.winnow.spark.internal.io.FormatWriter;
import dev.winnow.spark.internal.io.PartFiles;
import dev.winnow.spark.internal.table.Format;
import dev.winnow.spark.internal.table.PartitionWriter;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.StructType;

/** Writes tables as Arrow files. Arrow input is copied, and gains the result's columns. */
public final class ArrowWriter implements FormatWriter {
  @Override
  public List<Path> writeParts(Table table, PartFiles files) throws IOException {
    return files.write(
        table.engine(), table.copiedParts(Format.ARROW).orElseGet(() -> converted(table)));
  }

  private static JavaRDD<PartitionWriter> converted(Table table) {
    StructType schema = table.schema();
    Map<String, String> notes = table.notes();
    JavaRDD<Rows> partitions = table.openAll();
    return partitions.map(
        rows -> (out, first, last) -> ArrowOutput.write(schema, notes, rows, out));
  }

  @Override
  public Optional<Path> join(List<Path> parts, Path whole, Configuration hadoop)
      throws IOException {
    if (parts.size() == 1) return Optional.of(parts.get(0));
    ArrowJoin.join(parts, whole, hadoop);
    return Optional.of(whole);
  }
}
