package dev.winnow.spark.internal.table;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.engine.SparkInternals;
import dev.winnow.spark.internal.table.ResultColumn.ColumnKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecificInternalRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** A table beside columns computed from it. Rows are matched by position, never shuffled. */
final class AppendedTable extends Table {
  private final Table base;

  /** The columns by which each row is known again; null if it is not checked. */
  private final int @Nullable [] sealed;

  private final ColumnKind[] kinds;
  private final JavaRDD<RowBlock<double[][]>> values;
  private final List<String> names;
  private final boolean hidden;

  /** The added flag that a row must have; −1 if all rows are there. */
  private final int filter;

  private final List<ResultColumn> added;

  AppendedTable(
      Table base,
      int @Nullable [] sealed,
      List<ResultColumn> added,
      JavaRDD<RowBlock<double[][]>> values,
      boolean hidden) {
    this(base, sealed, added, values, hidden, -1);
  }

  private AppendedTable(
      Table base,
      int @Nullable [] sealed,
      List<ResultColumn> added,
      JavaRDD<RowBlock<double[][]>> values,
      boolean hidden,
      int filter) {
    super(base.engine, columns(base, added), c -> field(base, added, c));
    this.base = base;
    this.sealed = sealed;
    this.kinds = added.stream().map(ResultColumn::kind).toArray(ColumnKind[]::new);
    this.values = values;
    names = added.stream().map(ResultColumn::name).toList();
    this.hidden = hidden;
    this.filter = filter;
    this.added = added;
  }

  /** The name for a new column, beside those that are there. */
  static String freeName(List<String> taken, String wanted, Engine engine) {
    String name = wanted;
    while (taken.stream().anyMatch(name::equalsIgnoreCase)) name = "winnow_" + name;
    if (!name.equals(wanted))
      engine.warn(
          Wording.format(
              "The input already has a column %s, which is kept. The new one is %s.",
              wanted, name));
    return name;
  }

  private static StructField field(Table base, List<ResultColumn> added, int column) {
    int width = base.columns().size();
    return column < width ? base.schema().fields()[column] : added.get(column - width).field();
  }

  private static Columns columns(Table base, List<ResultColumn> added) {
    List<String> names = new ArrayList<>(base.columns().names());
    for (ResultColumn column : added) {

      names.add(freeName(names, base.engine.columnPrefix() + column.name(), base.engine));
    }
    return new Columns(names, false);
  }

  @Override
  public JavaRDD<Rows> open(int[] wanted) {
    int width = base.columns().size();
    int[] needed =
        Columns.union(wanted, requireNonNullElse(sealed, new int[0]))
            .filter(c -> c < width)
            .toArray();
    int[] checked = sealed;
    ColumnKind[] types = kinds;
    int flag = filter;
    JavaRDD<Rows> cursors = base.open(needed);
    if (cursors.getNumPartitions() != values.getNumPartitions()) throw RowBlock.changed();
    return cursors.zipPartitions(
        values,
        (one, blocks) ->
            Pull.map(one, rows -> new Cursor(rows, width, checked, types, flag, blocks)));
  }

  @Override
  public String origin(int partition) {
    return base.origin(partition);
  }

  @Override
  protected long expectedRows() {
    return base.expectedRows();
  }

  @Override
  protected String unit(int partition) {
    return base.unit(partition);
  }

  @Override
  public Optional<JavaRDD<PartitionWriter>> copiedParts(Format format) {
    return filter >= 0 ? Optional.empty() : base.copier(format).map(this::parts);
  }

  private JavaRDD<PartitionWriter> parts(Copier copier) {
    int width = base.columns().size();
    List<ResultColumn> renamed =
        IntStream.range(0, kinds.length)
            .mapToObj(c -> new ResultColumn(columns().name(width + c), kinds[c]))
            .toList();
    Broadcast<SerializableConfiguration> hadoop = engine.sharedHadoop();
    // The unopened cursors only bring each task to the host of its bytes.
    JavaRDD<Rows> cursors = base.open(new int[0]);
    return cursors.zipPartitions(
        values,
        (unread, blocks) -> {
          int partition = TaskContext.getPartitionId();
          AddedColumns results = new AddedColumns(renamed, blocks);
          PartitionWriter writer =
              (out, first, last) -> copier.write(partition, results, out, hadoop.value().value());
          return List.of(writer).iterator();
        });
  }

  @Override
  public Map<String, String> notes() {
    return base.notes();
  }

  @Override
  public Optional<Appended> appended() {
    return Optional.of(new Appended(names, values));
  }

  @Override
  public Table onlyWhere(String flag) {
    return new AppendedTable(base, sealed, added, values, hidden, names.indexOf(flag));
  }

  @Override
  Table visible() {
    return hidden ? base.visible() : this;
  }

  private static final class Cursor implements Rows {
    private final Rows base;
    private final int width;
    private final int @Nullable [] sealed;
    private final ColumnKind[] kinds;
    private final int filter;
    private final Iterator<RowBlock<double[][]>> blocks;

    private final InternalRow added;
    private @Nullable RowBlock<double[][]> block;
    private double[][] values = new double[0][];
    private int at;
    private long seal;

    /** Whether rows were passed over, as only those of an unchanged file are. */
    private boolean jumped;

    Cursor(
        Rows base,
        int width,
        int @Nullable [] sealed,
        ColumnKind[] kinds,
        int filter,
        Iterator<RowBlock<double[][]>> blocks) {
      this.filter = filter;
      this.base = base;
      this.width = width;
      this.sealed = sealed;
      this.kinds = kinds;
      this.blocks = blocks;
      added =
          new SpecificInternalRow(
              new StructType(
                  Stream.of(kinds)
                      .map(kind -> new ResultColumn("", kind).field())
                      .toArray(StructField[]::new)));
    }

    @Override
    public boolean next() throws IOException {
      while (advance()) {
        if (filter < 0 || values[filter][at] == 1) return true;
        // The block's last row is read, so that the next block starts as usual.
        int next = at + 1;
        while (next < values[filter].length - 1 && values[filter][next] != 1) next++;
        if (next == at + 1) continue;
        if (base.jump(next - at - 1)) {
          at = next - 1;
          jumped = true;
        } else {
          while (at < next - 1) advance();
        }
      }
      return false;
    }

    private boolean advance() throws IOException {
      boolean more;
      try {
        more = base.next();
      } catch (RowProblem readBefore) {
        throw RowBlock.changed();
      }
      at++;
      while ((block == null || at >= block.rows()) && blocks.hasNext()) {
        block = blocks.next();
        values = block.data;
        at = 0;
        seal = 0;
      }
      if (block == null || at >= block.rows()) {
        if (more) throw RowBlock.changed();
        return false;
      }
      if (!more) throw RowBlock.changed();
      if (jumped || sealed == null) return true;
      seal = RowBlock.seal(seal, base.fingerprint(sealed));
      if (!block.matches(at, seal)) throw RowBlock.changed();
      return true;
    }

    @Override
    public long position() {
      return base.position();
    }

    @Override
    public double number(int column) {
      return column < width ? base.number(column) : values[column - width][at];
    }

    @Override
    public String text(int column) {
      return column < width ? base.text(column) : kinds[column - width].text(number(column));
    }

    @Override
    public byte initial(int column) {
      return column < width ? base.initial(column) : 0;
    }

    @Override
    public long hash(int column) {
      return column < width ? base.hash(column) : Double.doubleToLongBits(number(column));
    }

    @Override
    public long fingerprint(int[] columns) {
      return base.fingerprint(columns);
    }

    @Override
    public String likelyCause() {
      return base.likelyCause();
    }

    @Override
    public @Nullable Object cell(int column) {
      return column < width ? base.cell(column) : kinds[column - width].cell(number(column));
    }

    @Override
    public InternalRow row() {
      for (int c = 0; c < kinds.length; c++) kinds[c].set(added, c, values[c][at]);
      return SparkInternals.join(base.row(), added);
    }

    @Override
    public void write(TextSink sink) throws IOException {
      base.write(sink);
      for (int c = 0; c < kinds.length; c++) kinds[c].write(sink, values[c][at]);
    }
  }
}
