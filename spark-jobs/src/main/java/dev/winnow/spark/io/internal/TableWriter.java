package dev.winnow.spark.io.internal;

import dev.winnow.spark.internal.Pull;
import dev.winnow.spark.io.internal.arrow.ArrowOutput;
import dev.winnow.spark.io.internal.text.BgzfOutput;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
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

  /** Writes the table into a folder, and returns the name that it has there. */
  public String write(Table table, String name, Path folder) {
    Path target = new Path(folder, name + "." + format);
    return table.engine.step(
        "Writing " + name,
        () -> {
          try {
            Optional<JavaRDD<Part>> parts =
                format == Format.PARQUET ? table.parquetParts() : Optional.of(parts(table));
            if (parts.isPresent()) writeFiles(table, parts.get(), target);
            else table.toDataFrame().write().parquet(target.toString());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return target.getName();
        });
  }

  private JavaRDD<Part> parts(Table table) {
    StructType schema = table.schema();
    return table
        .openAll()
        .map(rows -> (out, first, last) -> writePart(schema, rows, out, first, last));
  }

  private void writeFiles(Table table, JavaRDD<Part> writers, Path target) throws IOException {
    Configuration local = table.engine.hadoop();
    FileSystem fs = Storage.of(target, local);
    Path attempts = target.suffix(".parts");
    Storage.createFolder(attempts, local);
    Broadcast<SerializableConfiguration> hadoop = table.engine.sharedHadoop();
    int last = writers.getNumPartitions() - 1;
    // Each attempt has a file of its own, and only those that Spark accepts are used.
    List<Path> parts =
        writers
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

    if (partitioned || format == Format.PARQUET) {
      Storage.createFolder(target, local);
      for (int p = 0; p < parts.size(); p++)
        Storage.rename(
            fs,
            parts.get(p),
            new Path(target, String.format(Locale.ROOT, "part-%05d.%s", p, format)));
    } else if (parts.size() == 1) {
      Storage.rename(fs, parts.get(0), target);
    } else if (format == Format.ARROW) {
      ArrowOutput.join(table.schema(), parts, fs, Storage.create(target, local));
    } else {
      concatenate(parts, fs, target);
    }
    fs.delete(attempts, true);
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

  private static void concatenate(List<Path> parts, FileSystem fs, Path target) throws IOException {
    Optional<java.nio.file.Path> local = Storage.local(target);
    if (local.isEmpty()) {
      try (OutputStream out = fs.create(target, false)) {
        for (Path part : parts) {
          try (InputStream in = fs.open(part)) {
            in.transferTo(out);
          }
          fs.delete(part, false);
        }
      }
      return;
    }
    // On a local disk the first part grows, and the operating system copies.
    Storage.rename(fs, parts.get(0), target);
    long[] ends = new long[parts.size()];
    for (int p = 0; p < ends.length; p++)
      ends[p] =
          p == 0 ? Files.size(local.get()) : ends[p - 1] + fs.getFileStatus(parts.get(p)).getLen();
    IntStream.range(1, ends.length)
        .parallel()
        .forEach(
            p -> moveInto(Storage.local(parts.get(p)).orElseThrow(), local.get(), ends[p - 1]));
  }

  private static void moveInto(java.nio.file.Path part, java.nio.file.Path whole, long offset) {
    try (FileChannel in =
            FileChannel.open(part, StandardOpenOption.READ, StandardOpenOption.DELETE_ON_CLOSE);
        FileChannel out = FileChannel.open(whole, StandardOpenOption.WRITE)) {
      out.position(offset);
      for (long done = 0; done < in.size(); ) done += in.transferTo(done, in.size() - done, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
