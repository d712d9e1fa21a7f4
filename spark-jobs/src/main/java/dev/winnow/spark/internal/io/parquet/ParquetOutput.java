package dev.winnow.spark.internal.io.parquet;

import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.FormatWriter;
import dev.winnow.spark.internal.io.PartFiles;
import dev.winnow.spark.internal.io.arrow.ArrowNotes;
import dev.winnow.spark.internal.table.Format;
import dev.winnow.spark.internal.table.NaturalOrder;
import dev.winnow.spark.internal.table.PartitionWriter;
import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.util.SerializableConfiguration;

/** Writes tables as folders of Parquet. Parquet input is copied; Spark SQL writes any other. */
public final class ParquetOutput implements FormatWriter {
  @Override
  public List<Path> writeParts(Table table, PartFiles files) throws IOException {
    Optional<JavaRDD<PartitionWriter>> copies = table.copiedParts(Format.PARQUET);
    if (copies.isPresent()) return files.write(table.engine(), copies.get(), ReadBack::check);
    List<Path> parts = writeBySpark(table, files.folder());
    Map<String, String> notes =
        table.notes().isEmpty() ? Map.of() : ArrowNotes.forParquet(table.notes(), table.schema());
    if (notes.isEmpty()) return parts;
    return files.write(table.engine(), annotated(table.engine(), parts, notes), ReadBack::check);
  }

  /** Returns the data files alone: Polars does not open a folder with checksums beside them. */
  private static List<Path> writeBySpark(Table table, Path folder) throws IOException {
    table.toDataFrame().write().parquet(folder.toString());
    // Spark's own listing, since Databricks leaves the files of failed tasks beside the others.
    DataFrameReader reader = table.engine().session().read().schema(table.schema());
    String[] files = reader.option("__globPaths__", false).parquet(folder.toString()).inputFiles();
    List<Path> parts =
        Stream.of(files)
            .map(file -> file.substring(file.lastIndexOf('/') + 1))
            .sorted(NaturalOrder::compare)
            .map(name -> new Path(folder, name))
            .toList();
    if (parts.isEmpty()) throw new IOException("Spark lists none of the files that it wrote");
    return parts;
  }

  private static JavaRDD<PartitionWriter> annotated(
      Engine engine, List<Path> parts, Map<String, String> notes) {
    Broadcast<SerializableConfiguration> shared = engine.sharedHadoop();
    JavaRDD<Integer> tasks = engine.tasks(parts.size());
    return tasks.map(
        index ->
            (out, first, last) ->
                ParquetAppender.annotate(parts.get(index), notes, out, shared.value().value()));
  }

  @Override
  public Optional<Path> join(List<Path> parts, Path whole, Configuration hadoop) {
    return Optional.empty();
  }
}
