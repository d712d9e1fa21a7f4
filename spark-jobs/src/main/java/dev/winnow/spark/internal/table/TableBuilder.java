package dev.winnow.spark.internal.table;

import dev.winnow.spark.internal.engine.Engine;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table that a job makes, each with its name and what gives its cell in a row of
 * type {@code T}.
 */
public final class TableBuilder<T> {
  private static final int ROWS_PER_TASK = 200_000;

  /** Gives one cell of a row. It may be sent to an executor. */
  @FunctionalInterface
  public interface CellOf<T, V> extends Serializable {
    @Nullable V in(T row);
  }

  private final List<StructField> fields = new ArrayList<>();
  private final List<CellOf<T, ?>> cells = new ArrayList<>();
  private int[] keys = new int[0];

  public TableBuilder<T> text(String name, CellOf<T, String> cell) {
    return add(name, DataTypes.StringType, cell);
  }

  public TableBuilder<T> count(String name, CellOf<T, Long> cell) {
    return add(name, DataTypes.LongType, cell);
  }

  /** NaN becomes an empty cell. */
  public TableBuilder<T> number(String name, CellOf<T, Double> cell) {
    return add(name, DataTypes.DoubleType, row -> nullForNaN(cell.in(row)));
  }

  private static @Nullable Double nullForNaN(@Nullable Double value) {
    return value == null || value.isNaN() ? null : value;
  }

  /** Takes the key of a p-value, whose exponent text keeps, however small. */
  public TableBuilder<T> pValue(String name, CellOf<T, Double> key) {
    keys = ArrayUtils.add(keys, fields.size());
    return number(name, key);
  }

  public TableBuilder<T> flag(String name, CellOf<T, Boolean> cell) {
    return add(name, DataTypes.BooleanType, cell);
  }

  /** The first columns may bear the user's names, and a later one then gives way. */
  private TableBuilder<T> add(String name, DataType type, CellOf<T, ?> cell) {
    boolean taken = fields.stream().anyMatch(field -> field.name().equalsIgnoreCase(name));
    fields.add(
        Table.field(taken && !type.equals(DataTypes.StringType) ? "winnow_" + name : name, type));
    cells.add(cell);
    return this;
  }

  public Table of(Engine engine, JavaRDD<T> rows) {
    List<CellOf<T, ?>> columns = cells;
    return table(engine, rows.map(row -> cellsOf(columns, row)));
  }

  /** Rows that the driver holds. Only their cells are sent. */
  public Table of(Engine engine, Stream<T> rows) {
    List<Object[]> all =
        rows.map(row -> cellsOf(cells, row)).collect(Collectors.toCollection(ArrayList::new));
    return table(engine, engine.context().parallelize(all, all.size() / ROWS_PER_TASK + 1));
  }

  private Table table(Engine engine, JavaRDD<Object[]> rows) {
    Table plain = FrameTable.of(engine, fields, rows);
    int[] own = keys;
    if (own.length == 0) return plain;
    ViewColumns columns = new ViewColumns(plain);
    for (int c = 0; c < fields.size(); c++) {
      if (ArrayUtils.contains(own, c)) columns.pValue(plain.columns().name(c));
      else columns.input(c, plain.columns().name(c));
    }
    return columns.view(
        own,
        partitions ->
            engine
                .tasks(partitions)
                .map(
                    partition ->
                        (row, added) -> {
                          if (!row.next()) return false;
                          for (int column : own) added.numbers[column] = row.number(column);
                          return true;
                        }));
  }

  /** The numbers below {@code count}, from which the executors can make a table's rows. */
  public static JavaRDD<Integer> numbers(Engine engine, int count) {
    JavaRDD<Integer> firsts = engine.tasks(count / ROWS_PER_TASK + 1).map(t -> t * ROWS_PER_TASK);
    return firsts.flatMap(
        first -> IntStream.range(first, Math.min(count, first + ROWS_PER_TASK)).iterator());
  }

  private static <T> Object[] cellsOf(List<CellOf<T, ?>> columns, T row) {
    Object[] made = new Object[columns.size()];
    for (int c = 0; c < made.length; c++) made[c] = columns.get(c).in(row);
    return made;
  }
}
