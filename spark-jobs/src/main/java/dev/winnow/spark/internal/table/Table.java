package dev.winnow.spark.internal.table;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.engine.SparkInternals;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Rows in a fixed order, in partitions that are the same on every pass. Lives on the driver. */
public abstract class Table {
  private static final String NO_FILE = "The table";

  protected final Engine engine;
  private final Columns columns;
  private StructType schema;

  protected Table(Engine engine, Columns columns, IntFunction<StructField> fields) {
    this.engine = engine;
    this.columns = columns;
    StructField[] renamed = new StructField[columns.size()];
    for (int c = 0; c < renamed.length; c++) {
      StructField field = fields.apply(c);
      renamed[c] =
          new StructField(columns.name(c), field.dataType(), field.nullable(), field.metadata());
    }
    schema = new StructType(renamed);
    columns.warnOfRenaming(engine);
  }

  /** One cursor for each partition, good for the given distinct, ascending columns. */
  public abstract JavaRDD<Rows> open(int[] wanted);

  /** The file that a partition comes from. Positions count on through a file's partitions. */
  public String origin(int partition) {
    return NO_FILE;
  }

  /** The number of files that the rows come from; 1 for a DataFrame. */
  public final int files() {
    int partitions = open(new int[0]).getNumPartitions();
    return (int) IntStream.range(0, partitions).mapToObj(this::origin).distinct().count();
  }

  /** About how many rows there are, where the files say so; else 0. */
  protected long expectedRows() {
    return 0;
  }

  /** What {@link Rows#position} counts in a partition. */
  protected String unit(int partition) {
    return "row";
  }

  /** Reads a partition's file in one piece from now on; false if it already is. */
  protected boolean stopSplitting(int partition) {
    return false;
  }

  /** Learns from a successful scan that a partition is {@link Rows#isPlain plain}. */
  protected void foundPlain(int partition) {}

  /** The table without any columns that were added only to steer a scan. */
  Table visible() {
    return this;
  }

  /** What copies the table's files into a format, if they are in that format and alike. */
  protected Optional<Copier> copier(Format format) {
    return Optional.empty();
  }

  /** What writes each partition by a {@link Copier}, if that is possible. */
  public Optional<JavaRDD<PartitionWriter>> copiedParts(Format format) {
    return Optional.empty();
  }

  /** What the input says of its columns beyond Spark's types, as a Parquet footer would hold it. */
  public Map<String, String> notes() {
    return Map.of();
  }

  /** The values of the columns that a job appended, block by block; empty for any other table. */
  public Optional<Appended> appended() {
    return Optional.empty();
  }

  /** The rows in which an appended flag is true. {@link #appended} still has them all. */
  public Table onlyWhere(String flag) {
    throw new IllegalStateException("Nothing was appended.");
  }

  /**
   * The table with a column of text that each row gets from its file. {@code labels} gives that of
   * each of all the files' paths.
   */
  public Table withFileLabel(String name, Function<List<String>, Map<String, String>> labels) {
    Checks.require(
        !origin(0).equals(NO_FILE),
        "The files of these rows are not known. Give the table a column trait, and pass --family"
            + " alone.");
    IntFunction<List<String>> origins =
        partitions -> IntStream.range(0, partitions).mapToObj(this::origin).toList();
    Map<String, String> byFile =
        labels.apply(
            origins.apply(open(new int[0]).getNumPartitions()).stream().distinct().toList());
    ViewColumns columns = new ViewColumns(this).inputs(columns().matching(c -> true), "");
    int label = columns.text(name);
    return columns.view(
        new int[0],
        partitions ->
            engine
                .context()
                .parallelize(
                    new ArrayList<>(origins.apply(partitions).stream().map(byFile::get).toList()),
                    partitions)
                .map(
                    own ->
                        (rows, cells) -> {
                          cells.texts[label] = own;
                          return rows.next();
                        }));
  }

  /** Appended columns, by the names that the job gave them, which the table may have changed. */
  public record Appended(List<String> names, JavaRDD<RowBlock<double[][]>> blocks) {}

  /** The lines above the header. */
  public List<String> preamble() {
    return List.of();
  }

  public final Engine engine() {
    return engine;
  }

  public final Columns columns() {
    return columns;
  }

  public final StructType schema() {
    return schema;
  }

  /**
   * Sets what some columns say of themselves. The tables that are made of this one from now on
   * inherit it.
   */
  final void describe(Map<Integer, Metadata> metadata) {
    StructField[] fields = schema.fields().clone();
    metadata.forEach(
        (c, own) ->
            fields[c] =
                new StructField(fields[c].name(), fields[c].dataType(), fields[c].nullable(), own));
    schema = new StructType(fields);
  }

  public final DataType type(int column) {
    return schema.fields()[column].dataType();
  }

  public final JavaRDD<Rows> openAll() {
    return open(IntStream.range(0, columns.size()).toArray());
  }

  /** The first cells of some ascending columns, up to any bad row, which a scan will report. */
  public final List<List<String>> peek(int... wanted) {
    List<String[]> head = firstRows(wanted, Math.max(20, 2000 / wanted.length));
    return IntStream.range(0, wanted.length)
        .mapToObj(c -> head.stream().map(row -> row[c]).toList())
        .toList();
  }

  protected List<String[]> firstRows(int[] wanted, int count) {
    return open(wanted).flatMap(rows -> Pull.iterator(() -> nextCells(rows, wanted))).take(count);
  }

  protected static String @Nullable [] nextCells(Rows rows, int[] wanted) throws IOException {
    try {
      if (!rows.next()) return null;
      return Arrays.stream(wanted).mapToObj(c -> rows.text(c).strip()).toArray(String[]::new);
    } catch (RowProblem later) {
      return null;
    }
  }

  public final Dataset<Row> toDataFrame() {
    return toDataFrame(engine.session());
  }

  public final Dataset<Row> toDataFrame(SparkSession session) {
    return SparkInternals.dataFrame(session, sparkRows(), schema);
  }

  /** A DataFrame for the caller, which stays good after the run is closed. */
  public final Dataset<Row> lend() {
    return SparkInternals.dataFrame(engine.session(), engine.lend().heldBy(sparkRows()), schema);
  }

  private JavaRDD<InternalRow> sparkRows() {
    return openAll().flatMap(cursor -> Pull.iterator(() -> cursor.next() ? cursor.row() : null));
  }

  public static StructField field(String name, DataType type) {
    return DataTypes.createStructField(name, type, true);
  }

  /** Has the running task close what a cursor reads, however the task ends. */
  public static <T extends AutoCloseable> T closeWithTask(T resource) {
    TaskCompletionListener closer =
        task -> {
          try {
            resource.close();
          } catch (Exception e) {
            throw new IllegalStateException("An input could not be closed.", e);
          }
        };
    TaskContext.get().addTaskCompletionListener(closer);
    return resource;
  }
}
