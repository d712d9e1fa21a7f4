package dev.winnow.spark.internal.table;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.table.Scan.BlockBuilder;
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
    return new NumberTable(
        Scan.run(
            table,
            IntStream.concat(Arrays.stream(columns), IntStream.of(nameColumn)).toArray(),
            () -> builder(nameColumn, columns, check),
            part -> part.names));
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
    return table
        .engine()
        .briefly(
            () -> NumberTable.read(table, -1, new int[0], (row, column, value) -> {}).scan.rows());
  }

  /** Whether a column's first cells are the numbers of its rows, from 0 or 1. */
  public static boolean countsRows(List<String> cells) {
    return cells.size() > 3
        && IntStream.range(0, cells.size())
            .allMatch(
                row ->
                    cells
                        .get(row)
                        .equals(String.valueOf(row + (cells.get(0).equals("0") ? 0 : 1))));
  }

  public String[] rowNames() {
    return scan.tallies().stream().flatMap(Stream::of).toArray(String[]::new);
  }

  /** Stops unless the names of nodes or variables are distinct and not empty. */
  public static String[] requireDistinct(String[] names, String what) {
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < names.length; i++) {
      if (names[i].isEmpty() || !seen.add(names[i]))
        throw Checks.invalid(
            "%s. Give each its own.",
            names[i].isEmpty()
                ? "The " + what + " number " + (i + 1) + " has no name"
                : Wording.format(
                    "The name %s is given to more than one %s", RowProblem.show(names[i]), what));
    }
    return names;
  }
}
