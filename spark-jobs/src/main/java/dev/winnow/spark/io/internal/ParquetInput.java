package dev.winnow.spark.io.internal;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.Names;
import dev.winnow.spark.internal.Engine;
import dev.winnow.spark.internal.SparkInternals;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Parquet files through Spark's reader, but in the order of the files, where Spark sorts by size.
 */
final class ParquetInput {
  private ParquetInput() {}

  /** Folders named {@code key=value} under {@code base} become columns of text. */
  static Table read(Engine engine, List<InputFile> files, @Nullable Path base) {
    Configuration hadoop = engine.hadoop();
    // Spark would fill a column that some file lacks with nulls, which here would be missing tests.
    List<List<String>> columns = Input.heads(files, file -> columns(file, hadoop));
    Input.requireSameColumns(files, columns, name -> name);
    long splitBytes =
        engine.taskSize(
            "splitBytes", files.stream().mapToLong(InputFile::length).sum(), 16 << 20, 128 << 20);
    SparkSession session = engine.privateSession();
    session.conf().set("spark.sql.caseSensitive", "true");
    session.conf().set("spark.sql.sources.partitionColumnTypeInference.enabled", "false");
    session.conf().set("spark.sql.legacy.parquet.nanosAsLong", "true");
    // With these equal, each partition holds one stretch of one file.
    session.conf().set("spark.sql.files.maxPartitionBytes", Long.toString(splitBytes));
    session.conf().set("spark.sql.files.openCostInBytes", Long.toString(splitBytes));
    session.conf().set("spark.sql.files.maxPartitionNum", Integer.toString(Integer.MAX_VALUE));
    Dataset<Row> table;
    try {
      table = load(session, files, base);
    } catch (AnalysisException e) {
      throw new InvalidInputException(
          Input.describe(files)
              + " cannot be read by Spark ("
              + e.getMessage()
              + "). Write the table again without what it names.",
          e);
    }

    Map<String, Integer> places = new HashMap<>();
    for (InputFile file : files) places.put(file.uri().getPath(), places.size());
    List<SparkInternals.FileSlice> slices =
        SparkInternals.slices(FrameTable.project(table, new int[0]));
    int[] order =
        IntStream.range(0, slices.size())
            .boxed()
            .sorted(
                Comparator.comparing(
                        (Integer s) ->
                            requireNonNull(places.get(slices.get(s).file().toUri().getPath())))
                    .thenComparing(s -> slices.get(s).start()))
            .mapToInt(s -> s)
            .toArray();
    engine.note(
        Input.describe(files) + ": Parquet, " + Names.count(table.schema().size(), "column") + ".");
    return new FrameTable(
        engine,
        table.schema(),
        wanted -> SparkInternals.reorder(engine, FrameTable.project(table, wanted), order),
        Arrays.stream(order).mapToObj(s -> Storage.show(slices.get(s).file())).toList()) {
      @Override
      List<ParquetAppender.Stretch> stretches() {
        // Columns from the names of folders, and new names for repeated ones, are not in the files.
        if (columns().size() != columns.get(0).size()
            || !columns().names().equals(List.of(table.columns()))) return List.of();
        return Arrays.stream(order)
            .mapToObj(slices::get)
            .map(
                slice ->
                    new ParquetAppender.Stretch(
                        files.get(requireNonNull(places.get(slice.file().toUri().getPath()))),
                        slice.start(),
                        slice.length()))
            .toList();
      }
    };
  }

  private static Dataset<Row> load(SparkSession session, List<InputFile> files, @Nullable Path base)
      throws AnalysisException {
    DataFrameReader reader = session.read();
    String first = files.get(0).path().toString();
    if (base != null
        && first.startsWith(base + "/")
        && first.substring(base.toString().length()).contains("="))
      reader = reader.option("basePath", base.toString());
    // Spark reads each name as a glob.
    return reader.parquet(
        files.stream()
            .map(file -> file.path().toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0"))
            .toArray(String[]::new));
  }

  private static List<String> columns(InputFile file, Configuration hadoop) throws IOException {
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(file.path(), hadoop))) {

      return reader.getFileMetaData().getSchema().getFields().stream()
          .map(
              field ->
                  field.getName()
                      + (field.isPrimitive()
                          ? " (" + field.asPrimitiveType().getPrimitiveTypeName() + ")"
                          : ""))
          .toList();
    }
  }
}
