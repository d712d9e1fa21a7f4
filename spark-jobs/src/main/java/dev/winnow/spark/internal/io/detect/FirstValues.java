package dev.winnow.spark.internal.io.detect;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.assumptions.ColumnEvidence;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.Table;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/** The first values of a table's columns, which are read only once they are asked for. */
final class FirstValues {
  private static final int MOST_COLUMNS = 100;

  private final Table table;
  private final Map<Integer, List<String>> cells = new HashMap<>();

  FirstValues(Table table) {
    this.table = table;
  }

  /**
   * Reads some columns together, so that their rows line up. Those of a type that holds no number
   * stay empty.
   */
  void load(IntStream columns) {
    int[] wanted =
        columns
            .filter(c -> holdsNumbers(table.type(c)))
            .distinct()
            .limit(MOST_COLUMNS)
            .sorted()
            .toArray();
    cells.clear();
    if (wanted.length == 0) return;
    List<List<String>> head = table.peek(wanted);
    for (int i = 0; i < wanted.length; i++) cells.put(wanted[i], head.get(i));
  }

  static boolean holdsNumbers(DataType type) {
    return type instanceof NumericType || type instanceof StringType;
  }

  private Stream<String> cells(int column) {
    int rows = cells.values().stream().mapToInt(List::size).findFirst().orElse(0);
    return cells.getOrDefault(column, Collections.nCopies(rows, "")).stream();
  }

  /** NaN for a cell that is no number. */
  double[] of(int column) {
    return cells(column).mapToDouble(Numbers::guess).toArray();
  }

  /**
   * Whether the cells are words, or numbers that no p-value can be. A bound such as &lt;0.001 is
   * neither.
   */
  boolean areOutOfRange(int column) {
    return cells(column).anyMatch(cell -> !Numbers.isMissing(cell))
        && cells(column).noneMatch(cell -> cell.startsWith("<"))
        && !ColumnEvidence.areProbabilities(of(column));
  }

  boolean areFractions(int column) {
    return ColumnEvidence.areFractions(of(column));
  }

  /** The scale on which a column repeats another's p-values; null if it does not. */
  @Nullable PScale logScale(int p, int logs) {
    return ColumnEvidence.logScale(
        of(p), cells(p).mapToDouble(FirstValues::lastDigit).toArray(), of(logs));
  }

  private static double lastDigit(String cell) {
    try {
      return new BigDecimal(cell.replace(',', '.')).ulp().doubleValue();
    } catch (NumberFormatException e) {
      return 0;
    }
  }
}
