package dev.winnow.spark.internal.io.detect;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.NumberTable;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Table;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.NumberUtils;

/** Finds the columns of a matrix that name its rows, and are no data. */
public final class NameColumns {
  private NameColumns() {}

  /**
   * Those that are given, or else those that are seen to be such. The first names the rows.
   *
   * @param others columns that have another use
   * @param things what the rows are
   */
  public static int[] find(Table table, List<String> given, int[] others, String things) {
    Columns columns = table.columns();
    int first =
        IntStream.range(0, columns.size())
            .filter(c -> !ArrayUtils.contains(others, c))
            .findFirst()
            .orElse(0);
    int[] found =
        !given.isEmpty()
            ? columns.require("--name-columns", given)
            : columns.matching(
                c ->
                    !ArrayUtils.contains(others, c)
                        && (c == first ? namesRows(table, c) : namesRowsToo(table, c)));
    if (found.length == 0) return found;
    // Names say more than the numbers of the rows.
    if (given.isEmpty()
        && columns.given(found[0]).isEmpty()
        && table.peek(found[0]).get(0).stream().allMatch(NumberUtils::isDigits))
      ArrayUtils.shift(found, -1);
    table.engine().note("The column " + columns.name(found[0]) + " names the " + things + ".");
    if (given.isEmpty()) explainNames(table, found);
    return found;
  }

  public static void requireNoText(Table table, int[] read, String more) {
    if (read.length == 0) return;
    List<List<String>> heads = table.peek(read);
    int[] texts =
        IntStream.range(0, read.length)
            .filter(c -> Numbers.areText(heads.get(c)))
            .map(c -> read[c])
            .toArray();
    Checks.require(
        texts.length == 0,
        "There is text in %s. List the columns that are no data in --name-columns, the one that"
            + " names the rows first. %s",
        table.columns().list(texts),
        more);
  }

  /** Beyond the first column, it takes a title that leaves no doubt. */
  private static boolean namesRowsToo(Table table, int column) {
    String title = table.columns().given(column);
    return ColumnNames.isIdAnywhere(title)
        ? namesRows(table, column)
        : title.matches("(?i)index|level_0|unnamed: 0.*")
            && NumberTable.countsRows(table.peek(column).get(0));
  }

  /** Names may be numbers too, as Entrez ids and row numbers are. */
  private static boolean namesRows(Table table, int column) {
    List<String> first = table.peek(column).get(0);
    return Numbers.areText(first)
        || NumberTable.countsRows(first)
        || (!table.columns().isNumbered()
            && ColumnNames.namesRows(table.columns().given(column), first));
  }

  /** Numbers that are taken for names are not left out without a word. */
  private static void explainNames(Table table, int[] skipped) {
    int column = skipped[0];
    String name = table.columns().name(column);
    List<String> first = table.peek(column).get(0);
    String reason =
        "By their titles or first cells these name the rows, and are no data: "
            + table.columns().list(skipped)
            + ".";
    table.engine().reasons.put("name_columns", reason);
    if (skipped.length > 1) table.engine().note(reason);
    if (Numbers.areText(first)
        && first.stream().allMatch(Numbers::looksNumeric)
        && first.stream().anyMatch(cell -> cell.matches(".*(\\d[.,]\\d|[%\\p{Sc}]).*")))
      table
          .engine()
          .warn(
              "The column "
                  + name
                  + " is taken to name the rows, since cells such as "
                  + RowProblem.show(first.get(0))
                  + " are no plain numbers. If it is data, remove their units and signs.");
  }
}
