package dev.winnow.spark.internal.table;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.table.Scan.BlockBuilder;
import dev.winnow.spark.internal.table.Scan.Builders;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Some columns of a table as rows of numbers, perhaps each with a name. */
public final class NumberTable {
  /**
   * Sees each cell, with its row's name and its column's place among those read. Throws {@link
   * RowProblem}.
   */
  @FunctionalInterface
  public interface Check extends Serializable {
    void of(String row, int column, double value);
  }

  /** Consecutive rows. */
  public static final class NumberRows implements Serializable {
    public final double[][] rows;
    final String[] names;

    private NumberRows(double[][] rows, String[] names) {
      this.rows = rows;
      this.names = names;
    }
  }

  public final Scan<NumberRows, String[]> scan;

  private NumberTable(Scan<NumberRows, String[]> scan) {
    this.scan = scan;
  }

  /** Reads the names from a column, unless that is −1. */
  public static NumberTable read(Table table, int nameColumn, int[] columns, Check check) {
    int[] wanted = IntStream.concat(Arrays.stream(columns), IntStream.of(nameColumn)).toArray();
    Builders<NumberRows> builders = () -> builder(nameColumn, columns, check);
    return new NumberTable(Scan.run(table, wanted, builders, part -> part.names));
  }

  private static BlockBuilder<NumberRows> builder(int nameColumn, int[] columns, Check check) {
    List<double[]> rows = new ArrayList<>();
    List<String> names = new ArrayList<>();
    return new BlockBuilder<>() {
      @Override
      public void add(Rows row) {
        String name = nameColumn < 0 ? "" : row.text(nameColumn).strip();
        double[] values = new double[columns.length];
        for (int c = 0; c < values.length; c++) {
          values[c] = row.number(columns[c]);
          check.of(name, c, values[c]);
        }
        rows.add(values);
        if (nameColumn >= 0) names.add(name);
      }

      @Override
      public NumberRows take() {
        NumberRows part =
            new NumberRows(rows.toArray(double[][]::new), names.toArray(String[]::new));
        rows.clear();
        names.clear();
        return part;
      }
    };
  }

  public static long countRows(Table table) {
    Check none = (row, column, value) -> {};
    return table.engine.briefly(() -> read(table, -1, new int[0], none).scan.rows());
  }

  /** The text of one column. */
  public static List<String> labels(Table table, int column) {
    return table.engine.briefly(
        () -> List.of(read(table, column, new int[0], (row, place, value) -> {}).rowNames()));
  }

  /** Whether a column's first cells are the numbers of its rows, from 0 or 1. */
  public static boolean countsRows(List<String> cells) {
    if (cells.size() <= 3) return false;
    int first = cells.get(0).equals("0") ? 0 : 1;
    return IntStream.range(0, cells.size())
        .allMatch(row -> cells.get(row).equals(String.valueOf(first + row)));
  }

  public String[] rowNames() {
    return scan.tallies().stream().flatMap(Stream::of).toArray(String[]::new);
  }

  /** Stops unless the names of nodes or variables are distinct and not empty. */
  public static String[] requireDistinct(String[] names, String what) {
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < names.length; i++) {
      if (names[i].isEmpty())
        throw Checks.invalid("The %s number %s has no name. Give each its own.", what, i + 1);
      if (!seen.add(names[i]))
        throw Checks.invalid(
            "The name %s is given to more than one %s. Give each its own.",
            RowProblem.show(names[i]), what);
    }
    return names;
  }

  public static void requireFinite(String column, String row, double value, String thing) {
    if (Double.isFinite(value)) return;
    String what =
        (Double.isNaN(value) ? "missing" : "infinite") + (row.isEmpty() ? "" : " for " + row);
    throw new RowProblem(
        column + " is " + what + ". Impute it, or remove its sample or " + thing + ".");
  }
}
