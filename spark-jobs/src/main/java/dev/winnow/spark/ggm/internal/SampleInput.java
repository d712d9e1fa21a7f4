package dev.winnow.spark.ggm.internal;

import dev.winnow.core.ggm.internal.Variables;
import dev.winnow.core.internal.Vectors;
import dev.winnow.spark.io.internal.Columns;
import dev.winnow.spark.io.internal.NumberTable;
import dev.winnow.spark.io.internal.Numbers;
import dev.winnow.spark.io.internal.RowProblem;
import dev.winnow.spark.io.internal.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table of samples and variables, on the driver. */
final class SampleInput {
  final String[] names;

  /** By variable, then by sample. */
  final double[][] values;

  SampleInput(Table table, GgmSpec spec) {
    Columns columns = table.columns();
    int named =
        spec.nameColumn != null
            ? columns.require("--name-column", spec.nameColumn)
            : namesRows(table, spec.transpose) ? 0 : -1;
    if (named >= 0) {
      spec.nameColumn = columns.name(named);
      table
          .engine()
          .note(
              "The column "
                  + spec.nameColumn
                  + " names the "
                  + (spec.transpose ? "variables." : "samples."));
    }
    int[] read = columns.matching(c -> c != named);
    String[] titles =
        Arrays.stream(read)
            .mapToObj(c -> columns.isNumbered() ? columns.name(c) : columns.given(c).strip())
            .toArray(String[]::new);
    NumberTable numbers =
        new NumberTable(
            table,
            named,
            read,
            (row, column, value) -> {
              if (!Double.isFinite(value))
                throw new RowProblem(
                    titles[column]
                        + (Double.isNaN(value) ? " is missing" : " is infinite")
                        + (row.isEmpty() ? "" : " for " + row)
                        + ". Impute it, or remove its sample or variable.");
            });
    Variables.checkSize(numbers.scan.rows(), read.length);
    double[][] rows =
        numbers.scan.blocks().map(block -> block.data.rows).collect().stream()
            .flatMap(Stream::of)
            .toArray(double[][]::new);
    numbers.scan.release();
    values = spec.transpose ? rows : Vectors.transpose(rows);
    names =
        NumberTable.requireDistinct(
            !spec.transpose
                ? titles
                : named >= 0
                    ? numbers.rowNames()
                    : IntStream.rangeClosed(1, rows.length)
                        .mapToObj(row -> "row_" + row)
                        .toArray(String[]::new),
            "variable");
  }

  /** Names may be numbers too, as Entrez ids and row numbers are. */
  private static boolean namesRows(Table table, boolean transposed) {
    String title = Columns.fold(table.columns().given(0));
    if (!table.columns().isNumbered()
        && title.matches(
            "|unnamed: 0|_c0|index|row[._"
                + " ]?names|(sample|subject|patient|cell|gene|probe|entrez|feature|i)?[._"
                + " ]?(id|name)s?|samples?|genes?|subject|patient")) return true;
    List<String> first = table.peek(0);
    if (first.stream().filter(cell -> !Numbers.isNumber(cell) && !Numbers.isMissing(cell)).count()
            * 2
        > first.size()) return true;
    return !transposed
        && first.size() > 3
        && IntStream.range(0, first.size())
            .allMatch(
                row ->
                    first
                        .get(row)
                        .equals(String.valueOf(row + (first.get(0).equals("0") ? 0 : 1))));
  }
}
