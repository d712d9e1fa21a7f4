package dev.winnow.spark.internal.ggm;

import dev.winnow.core.internal.ggm.GgmOptions;
import dev.winnow.core.internal.ggm.Variables;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.NumberTable;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;

/**
 * A table of samples and variables, on the driver.
 *
 * @param nameColumns the columns that are no data
 * @param values by variable, then by sample
 */
record SampleInput(List<String> nameColumns, String[] names, double[][] values) {
  static SampleInput read(Table table, GgmOptions options) {
    Columns columns = table.columns();
    int[] skipped =
        !options.nameColumns.isEmpty()
            ? columns.require("--name-columns", options.nameColumns)
            : namesRows(table) ? new int[] {0} : new int[0];
    int named = skipped.length == 0 ? -1 : skipped[0];

    String things = options.transpose ? "variables." : "samples.";
    if (named >= 0)
      table.engine().note("The column " + columns.name(named) + " names the " + things);
    int[] read = columns.matching(c -> !ArrayUtils.contains(skipped, c));
    requireNoText(table, read);
    String[] titles =
        Arrays.stream(read)
            .mapToObj(c -> columns.isNumbered() ? columns.name(c) : columns.given(c).strip())
            .toArray(String[]::new);
    NumberTable numbers =
        NumberTable.read(
            table, named, read, (row, column, value) -> requireFinite(titles[column], row, value));
    Variables.checkSize(numbers.scan.rows(), read.length);
    double[][] rows = collect(numbers);
    if (options.transpose) requireNoIds(rows, titles[0]);
    numbers.scan.release();
    String[] names = options.transpose ? rowNames(numbers, named >= 0, rows.length) : titles;
    return new SampleInput(
        Arrays.stream(skipped).mapToObj(columns::name).toList(),
        NumberTable.requireDistinct(names, "variable"),
        options.transpose ? rows : Vectors.transpose(rows));
  }

  private static String[] rowNames(NumberTable numbers, boolean named, int rows) {
    if (named) return numbers.rowNames();
    return IntStream.rangeClosed(1, rows).mapToObj(row -> "row_" + row).toArray(String[]::new);
  }

  private static void requireFinite(String column, String row, double value) {
    if (Double.isFinite(value)) return;
    String what =
        (Double.isNaN(value) ? "missing" : "infinite") + (row.isEmpty() ? "" : " for " + row);
    throw new RowProblem(column + " is " + what + ". Impute it, or remove its sample or variable.");
  }

  /** Takes a task for each block, since Kryo limits the size of a task's result. */
  private static double[][] collect(NumberTable numbers) {
    JavaPairRDD<Long, double[][]> blocks =
        numbers.scan.blocks().map(block -> block.data.rows).zipWithIndex().mapToPair(Tuple2::swap);
    return Shuffles.deliverInOrder(blocks, numbers.scan.tallies().size(), 1).collect().stream()
        .flatMap(Stream::of)
        .toArray(double[][]::new);
  }

  private static void requireNoText(Table table, int[] read) {
    if (read.length == 0) return;
    List<List<String>> heads = table.peek(read);
    int[] texts =
        IntStream.range(0, read.length)
            .filter(c -> isText(heads.get(c)))
            .map(c -> read[c])
            .toArray();
    Checks.require(
        texts.length == 0,
        "There is text in %s. List the columns that are no data in --name-columns, the one that"
            + " names the rows first.",
        table.columns().list(texts));
  }

  private static boolean isText(List<String> cells) {
    long texts = cells.stream().filter(c -> !Numbers.isNumber(c) && !Numbers.isMissing(c)).count();
    return 2 * texts > cells.size();
  }

  /** A column of ids that is taken for a sample outweighs all others. */
  private static void requireNoIds(double[][] rows, String title) {
    int outweighed = 0;
    for (double[] row : rows) {
      if (row[0] > 10 * Arrays.stream(row).skip(1).map(Math::abs).max().orElse(0)) outweighed++;
    }
    Checks.require(
        outweighed <= rows.length / 2 || Stream.of(rows).anyMatch(row -> row[0] % 1 != 0),
        "The column %s looks like ids, and not like a sample. List it with the other columns of"
            + " names in --name-columns.",
        title);
  }

  /** Names may be numbers too, as Entrez ids and row numbers are. */
  private static boolean namesRows(Table table) {
    List<String> first = table.peek(0).get(0);
    return isText(first)
        || NumberTable.countsRows(first)
        || (!table.columns().isNumbered()
            && ColumnNames.namesRows(table.columns().given(0), first));
  }
}
