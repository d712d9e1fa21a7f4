package dev.winnow.spark.internal.io.output;

import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.Storage;
import dev.winnow.spark.internal.io.arrow.ArrowJoin;
import dev.winnow.spark.internal.io.arrow.ArrowNotes;
import dev.winnow.spark.internal.io.arrow.ArrowOutput;
import dev.winnow.spark.internal.io.parquet.ParquetAppender;
import dev.winnow.spark.internal.io.parquet.ReadBack;
import dev.winnow.spark.internal.io.text.BgzfOutput;
import dev.winnow.spark.internal.io.text.Concatenation;
import dev.winnow.spark.internal.table.Format;
import dev.winnow.spark.internal.table.NaturalOrder;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TextSink;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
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
  public interface PartitionWriter {
    void write(OutputStream out, boolean first, boolean last) throws IOException;
  }

  /** Writes the table into the folder in which a result is staged. */
  public StagedOutput write(Table table, String name, Path folder) {
    return table
        .engine()
        .step(
            "Writing " + name,
            () -> {
              try {
                return stage(table, name + "." + format, folder);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }

  private StagedOutput stage(Table table, String name, Path folder) throws IOException {
    Configuration hadoop = table.engine().hadoop();
    FileSystem fs = Storage.of(folder, hadoop);
    Path work = new Path(folder, name + ".parts");
    Optional<JavaRDD<PartitionWriter>> copies = table.copiedParts(format);
    List<Path> parts =
        copies.isEmpty() && format == Format.PARQUET
            ? writeBySpark(table, work)
            : writeFiles(table, copies.orElseGet(() -> parts(table)), work);
    if (partitioned || format == Format.PARQUET) return StagedOutput.folder(name, parts, format);
    if (parts.size() == 1) return StagedOutput.file(name, parts.get(0));
    if (format != Format.ARROW) return StagedOutput.file(name, Concatenation.of(parts, fs));
    Path whole = new Path(folder, name);
    ArrowJoin.join(parts, whole, hadoop);
    return StagedOutput.file(name, whole);
  }

  /** Returns the data files alone: Polars does not open a folder with checksums beside them. */
  private List<Path> writeBySpark(Table table, Path folder) throws IOException {
    table.toDataFrame().write().parquet(folder.toString());
    // Spark's own listing, since Databricks leaves the files of failed tasks beside the others.
    String[] files =
        table
            .engine()
            .session()
            .read()
            .schema(table.schema())
            .option("__globPaths__", false)
            .parquet(folder.toString())
            .inputFiles();
    List<Path> parts =
        Stream.of(files)
            .map(file -> file.substring(file.lastIndexOf('/') + 1))
            .sorted(NaturalOrder::compare)
            .map(name -> new Path(folder, name))
            .toList();
    if (parts.isEmpty()) throw new IOException("Spark lists none of the files that it wrote");
    if (table.notes().isEmpty()) return parts;
    Map<String, String> notes = ArrowNotes.forParquet(table.notes(), table.schema());
    return notes.isEmpty()
        ? parts
        : writeFiles(table, annotated(table.engine(), parts, notes), folder);
  }

  private static JavaRDD<PartitionWriter> annotated(
      Engine engine, List<Path> parts, Map<String, String> notes) {
    Broadcast<SerializableConfiguration> shared = engine.sharedHadoop();
    return engine
        .tasks(parts.size())
        .map(
            index ->
                (out, first, last) -> {
                  Configuration hadoop = shared.value().value();
                  ParquetAppender.annotate(
                      InputFile.of(parts.get(index), hadoop), notes, out, hadoop);
                });
  }

  private JavaRDD<PartitionWriter> parts(Table table) {
    StructType schema = table.schema();
    Map<String, String> notes = table.notes();
    return table
        .openAll()
        .map(
            rows ->
                format == Format.ARROW
                    ? (out, first, last) ->
                        ArrowOutput.write(
                            schema,
                            notes,
                            Pull.iterator(() -> rows.next() ? rows.row() : null),
                            out)
                    : (out, first, last) -> writeText(schema, rows, out, first, last));
  }

  private List<Path> writeFiles(Table table, JavaRDD<PartitionWriter> writers, Path attempts)
      throws IOException {
    Storage.createFolder(attempts, table.engine().hadoop());
    Broadcast<SerializableConfiguration> hadoop = table.engine().sharedHadoop();
    int last = writers.getNumPartitions() - 1;
    // Each attempt has a file of its own, and only those that Spark accepts are used.
    return writers
        .mapPartitionsWithIndex(
            (index, one) -> {
              String part = index + "-" + TaskContext.get().taskAttemptId();
              Configuration settings = hadoop.value().value();
              Path file = new Path(attempts, part);
              try (OutputStream out = Storage.create(file, settings)) {
                one.next().write(out, partitioned || index == 0, partitioned || index == last);
              }
              if (format == Format.PARQUET) ReadBack.check(InputFile.of(file, settings), settings);
              return List.of(part).iterator();
            },
            true)
        .collect()
        .stream()
        .map(part -> new Path(attempts, part))
        .toList();
  }

  private void writeText(
      StructType schema, Rows rows, OutputStream file, boolean first, boolean last)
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
}
