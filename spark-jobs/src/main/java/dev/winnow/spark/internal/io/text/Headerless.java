package dev.winnow.spark.internal.io.text;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.assumptions.ColumnEvidence;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Suggestion;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.io.text.Head.Line;
import dev.winnow.spark.internal.table.NumberTable;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells a table without a header by its first rows, or asks. */
final class Headerless {
  /** Fewer numbers rise or fall by chance. */
  private static final int LEAST_IN_ORDER = 6;

  private Headerless() {}

  /** Whether cells are 0, 1, 2 and so on, or count from 1, as the names that pandas and R give. */
  static boolean countsUp(List<String> cells) {
    return NumberTable.countsRows(cells)
        || cells.equals(List.of("0", "1", "2"))
        || cells.equals(List.of("0", "1"));
  }

  /**
   * Whether the rows are only numbers, and the first is like the others: not ids, years or
   * wavelengths.
   */
  static boolean isMatrix(List<Line> rows) {
    if (rows.size() < 2
        || !rows.stream().allMatch(row -> row.cells().stream().allMatch(Sniffer::isValue)))
      return false;
    double[] first = numbers(rows.get(0));
    long rises = IntStream.range(1, first.length).filter(c -> first[c] > first[c - 1]).count();
    long falls = IntStream.range(1, first.length).filter(c -> first[c] < first[c - 1]).count();
    if (first.length >= LEAST_IN_ORDER && Math.max(rises, falls) == first.length - 1) return false;
    if (Arrays.stream(first).anyMatch(x -> x % 1 != 0)) return true;
    // Names are distinct, and not missing.
    int blanks = rows.get(0).width() - first.length;
    boolean whole =
        rows.stream().allMatch(row -> Arrays.stream(numbers(row)).allMatch(x -> x % 1 == 0));
    return blanks > 1
        || Arrays.stream(first).filter(x -> x == 0).count() > 1
        || (whole && Arrays.stream(first).distinct().count() < first.length);
  }

  private static double[] numbers(Line row) {
    return row.cells().stream().mapToDouble(Numbers::guess).filter(x -> !Double.isNaN(x)).toArray();
  }

  static InvalidInputException ask(String file, List<Line> rows, InputKind expected) {
    List<String> cells = rows.get(0).cells();
    String shown =
        IntStream.range(0, Math.min(30, cells.size()))
            .mapToObj(c -> (c + 1) + ": " + RowProblem.show(cells.get(c)))
            .collect(Collectors.joining(", "));
    String message =
        Wording.format(
            "%s seems to have no header. Its first row is %s. Pass --no-header and name columns by"
                + " number%s; if that row is the header, pass --skip %s.",
            file,
            shown,
            expected == InputKind.P_VALUES ? ", as that of --p-column" : "",
            rows.get(0).first() - 1);
    if (expected.isMatrix()) return Suggestion.ask(message, "read it as data", "--no-header");
    int[] candidates =
        IntStream.range(0, cells.size())
            .filter(c -> ColumnEvidence.areFractions(column(rows, c)))
            .toArray();
    if (expected != InputKind.P_VALUES || candidates.length == 0)
      return new InvalidInputException(message);
    int likeliest =
        1
            + candidates[
                ColumnEvidence.likeliest(
                    Arrays.stream(candidates).mapToObj(c -> column(rows, c)).toList())];
    String listed =
        Arrays.stream(candidates)
            .mapToObj(c -> String.valueOf(c + 1))
            .collect(Collectors.joining(", "));
    return Suggestion.ask(
        message + " These start with values within 0..1: " + listed + ".",
        "take column " + likeliest,
        "--no-header",
        "--p-column=" + likeliest);
  }

  private static double[] column(List<Line> rows, int column) {
    return rows.stream()
        .mapToDouble(
            row -> column < row.width() ? Numbers.guess(row.cells().get(column)) : Double.NaN)
        .toArray();
  }
}
