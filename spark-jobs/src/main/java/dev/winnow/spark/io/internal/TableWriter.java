package dev.winnow.spark.io.internal;

import dev.winnow.spark.internal.NaturalOrder;
import dev.winnow.spark.internal.Pull;
import dev.winnow.spark.io.internal.arrow.ArrowOutput;
import dev.winnow.spark.io.internal.text.BgzfOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/**
 * The one way out for tables. Tasks write parts, which are joined in order unless they are to stay
 * apart.
 */
public record TableWriter(Format format, boolean partitioned, boolean excelSafe)
    implements Serializable {
  /** Writes one partition, which may start or end its file. */
  @FunctionalInterface
  interface Part {
    void write(OutputStream out, boolean first, boolean last) throws IOException;
  }

  /** Writes the table into the folder in which a result is staged. */
  public Staged write(Table table, String name, Path folder) {
    return table.engine.step(
        "Writing " + name,
        () -> {
          try {
            return stage(table, name + "." + format, folder);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private Staged stage(Table table, String name, Path folder) throws IOException {
    Configuration hadoop = table.engine.hadoop();
    FileSystem fs = Storage.of(folder, hadoop);
    Path work = new Path(folder, name + ".parts");
    Optional<JavaRDD<Part>> writers =
        format == Format.PARQUET ? table.parquetParts() : Optional.of(parts(table));
    List<Path> parts =
        writers.isPresent() ? writeFiles(table, writers.get(), work) : writeBySpark(table, work);
    if (partitioned || format == Format.PARQUET) return Staged.folder(name, parts, format);
    if (parts.size() == 1) return Staged.file(name, parts.get(0));
    if (format != Format.ARROW) return Staged.file(name, Concatenation.of(parts, fs));
    Path whole = new Path(folder, name);
    ArrowOutput.join(table.schema(), parts, fs, Storage.create(whole, hadoop));
    return Staged.file(name, whole);
  }

  /** Returns the data files alone: Polars does not open a folder with checksums beside them. */
  private static List<Path> writeBySpark(Table table, Path folder) throws IOException {
    table.toDataFrame().write().parquet(folder.toString());
    return Storage.names(Storage.of(folder, table.engine.hadoop()), folder).stream()
        .filter(name -> name.startsWith("part-"))
        .sorted(NaturalOrder::compare)
        .map(name -> new Path(folder, name))
        .toList();
  }

  private JavaRDD<Part> parts(Table table) {
    StructType schema = table.schema();
    return table
        .openAll()
        .map(rows -> (out, first, last) -> writePart(schema, rows, out, first, last));
  }

  private List<Path> writeFiles(Table table, JavaRDD<Part> writers, Path attempts)
      throws IOException {
    Storage.createFolder(attempts, table.engine.hadoop());
    Broadcast<SerializableConfiguration> hadoop = table.engine.sharedHadoop();
    int last = writers.getNumPartitions() - 1;
    // Each attempt has a file of its own, and only those that Spark accepts are used.
    return writers
        .mapPartitionsWithIndex(
            (index, one) -> {
              String part = index + "-" + TaskContext.get().taskAttemptId();
              try (OutputStream out =
                  Storage.create(new Path(attempts, part), hadoop.value().value())) {
                one.next().write(out, partitioned || index == 0, partitioned || index == last);
              }
              return List.of(part).iterator();
            },
            true)
        .collect()
        .stream()
        .map(part -> new Path(attempts, part))
        .toList();
  }

  private void writePart(
      StructType schema, Rows rows, OutputStream file, boolean first, boolean last)
      throws IOException {
    if (format == Format.ARROW) {
      ArrowOutput.write(schema, Pull.iterator(() -> rows.next() ? rows.row() : null), file);
      return;
    }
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
}
