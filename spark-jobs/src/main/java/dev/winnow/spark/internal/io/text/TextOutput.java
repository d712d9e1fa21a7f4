package dev.winnow.spark.internal.io.text;

import dev.winnow.spark.internal.io.FormatWriter;
import dev.winnow.spark.internal.io.PartFiles;
import dev.winnow.spark.internal.io.Storage;
import dev.winnow.spark.internal.table.Format;
import dev.winnow.spark.internal.table.PartitionWriter;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TextSink;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.StructType;

/** Writes tables as delimited text, plain or as bgzip. */
public record TextOutput(Format format, boolean excelSafe) implements FormatWriter, Serializable {
  @Override
  public List<Path> writeParts(Table table, PartFiles files) throws IOException {
    StructType schema = table.schema();
    JavaRDD<PartitionWriter> writers =
        table.openAll().map(rows -> (out, first, last) -> write(schema, rows, out, first, last));
    if (files.standAlone()
        || writers.getNumPartitions() < 2
        || !GrowingFile.isPossibleIn(files.folder())) return files.write(table.engine(), writers);
    try (GrowingFile whole = new GrowingFile()) {
      files.writeEach(table.engine(), writers, whole::add);
      return List.of(whole.finish());
    }
  }

  private void write(StructType schema, Rows rows, OutputStream file, boolean first, boolean last)
      throws IOException {
    try (OutputStream out = format.isGzip() ? new BgzfOutput(file, last) : file) {
      TextSink sink = new TextSink(out, format.delimiter(), excelSafe);
      if (first) {
        for (String name : schema.fieldNames()) sink.cell(name);
        sink.endRow();
      }
      while (rows.next()) {
        rows.write(sink);
        sink.endRow();
      }
      sink.flush();
    }
  }

  @Override
  public Optional<Path> join(List<Path> parts, Path whole, Configuration hadoop)
      throws IOException {
    return Optional.of(
        parts.size() == 1 ? parts.get(0) : Concatenation.of(parts, Storage.of(whole, hadoop)));
  }
}
