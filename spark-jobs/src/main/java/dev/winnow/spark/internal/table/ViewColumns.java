package dev.winnow.spark.internal.table;

import dev.winnow.spark.internal.table.ResultColumn.ColumnKind;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a {@link TableView}, in order: some of another table's, and new ones. Naming a new
 * one gives its place in {@link AddedCells}.
 */
public final class ViewColumns {
  /** The new cells of a view's present row. NaN is an empty number, and a p-value is its key. */
  public static final class AddedCells {
    public final double[] numbers;
    public final String[] texts;

    AddedCells(int count) {
      numbers = new double[count];
      texts = new String[count];
    }
  }

  /** Walks through one partition. */
  @FunctionalInterface
  public interface ViewSteps {
    /**
     * Moves the other table's cursor to the view's next row, which may be the same, and sets the
     * new cells. False at the end.
     */
    boolean next(Rows base, AddedCells cells) throws IOException;
  }

  /**
   * Where a column's cells come from: the other table's column, or else a new one, which is text if
   * it has no kind.
   */
  record CellSource(int column, @Nullable ColumnKind kind) implements Serializable {}

  private final Table base;
  private final List<StructField> fields = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final List<CellSource> sources = new ArrayList<>();

  public ViewColumns(Table base) {
    this.base = base;
  }

  /** Takes columns of the other table. One whose name is taken gets a prefix. */
  public ViewColumns inputs(int[] columns, String prefix) {
    for (int column : columns) {
      String name = base.columns().name(column);
      input(column, names.stream().anyMatch(name::equalsIgnoreCase) ? prefix + name : name);
    }
    return this;
  }

  public void input(int column, String name) {
    add(name, base.schema().fields()[column], new CellSource(column, null));
  }

  public int text(String name) {
    return add(name, Table.field(name, DataTypes.StringType), new CellSource(-1, null));
  }

  public int count(String name) {
    return add(name, ColumnKind.COUNT);
  }

  public int number(String name) {
    return add(name, ColumnKind.NUMBER);
  }

  public int pValue(String name) {
    return add(name, ColumnKind.P_VALUE);
  }

  public int flag(String name) {
    return add(name, ColumnKind.FLAG);
  }

  private int add(String name, ColumnKind kind) {
    return add(name, new ResultColumn(name, kind).field(), new CellSource(-1, kind));
  }

  private int add(String name, StructField field, CellSource source) {
    names.add(AppendedTable.freeName(names, name, base.engine));
    fields.add(field);
    sources.add(source);
    return names.size() - 1;
  }

  /**
   * Makes the table.
   *
   * @param needed the other table's columns that the steps read
   * @param steps gives one for each of so many partitions
   */
  public Table view(int[] needed, IntFunction<JavaRDD<ViewSteps>> steps) {
    return new TableView(
        base,
        new Columns(names, false),
        fields::get,
        sources.toArray(CellSource[]::new),
        needed,
        steps);
  }

  /** Makes a table with all the other's rows, and no new column. */
  public Table view() {
    return view(
        new int[0],
        partitions -> base.engine.tasks(partitions).map(partition -> (row, cells) -> row.next()));
  }
}
