package dev.winnow.spark.internal.ggm;

import dev.winnow.core.internal.ggm.Batches;
import dev.winnow.core.internal.ggm.GgmOptions;
import dev.winnow.core.internal.ggm.RawSamples;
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
import dev.winnow.spark.internal.table.TotalLabels;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaPairRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * A table of samples and variables, on the driver.
 *
 * @param nameColumns the columns that are no data
 */
record SampleInput(List<String> nameColumns, RawSamples raw) {
  static SampleInput read(Table table, GgmOptions options) {
    Columns columns = table.columns();
    int batch =
        options.batchColumn == null || options.transpose
            ? -1
            : columns.require("--batch-column", List.of(options.batchColumn))[0];
    int first = batch == 0 && columns.size() > 1 ? 1 : 0;
    int[] skipped =
        !options.nameColumns.isEmpty()
            ? columns.require("--name-columns", options.nameColumns)
            : columns.matching(
                c -> c != batch && (c == first ? namesRows(table, c) : namesRowsToo(table, c)));
    int named = skipped.length == 0 ? -1 : skipped[0];
    String things = options.transpose ? "variables." : "samples.";
    if (named >= 0)
      table.engine().note("The column " + columns.name(named) + " names the " + things);
    if (named >= 0 && options.nameColumns.isEmpty()) explainNames(table, skipped);
    int[] read = columns.matching(c -> c != batch && !ArrayUtils.contains(skipped, c));
    if (options.transpose && options.batchColumn != null)
      requireNumberedBatches(table, named, read, options.batchColumn);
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
    String[] rowNames = rowNames(numbers, named >= 0, rows.length);
    RawSamples raw =
        options.transpose
            ? byRow(
                rows,
                NumberTable.requireDistinct(rowNames, "variable"),
                titles,
                options.batchColumn)
            : new RawSamples(
                Vectors.transpose(rows),
                NumberTable.requireDistinct(titles, "variable"),
                s -> named >= 0 ? RowProblem.show(rowNames[s]) : "in row " + (s + 1),
                batches(table, batch, rows.length));
    if (!TotalLabels.warnOfSummaries(List.of(rowNames), table.engine()))
      SwappedAxes.warn(
          raw, named < 0 ? "" : columns.given(named), options.transpose, table.engine());
    return new SampleInput(
        Arrays.stream(skipped).mapToObj(columns::name).toList(), raw.varying(table.engine()::warn));
  }

  /** Variables in rows, of which one may number the batches. */
  private static RawSamples byRow(
      double[][] rows, String[] names, String[] samples, @Nullable String batchRow) {
    IntFunction<String> sampleNames = s -> RowProblem.show(samples[s]);
    if (batchRow == null)
      return new RawSamples(
          rows, names, sampleNames, Batches.of(Collections.nCopies(samples.length, 0)));
    int at = ArrayUtils.indexOf(names, batchRow);
    Checks.require(
        at >= 0,
        "With --transpose, --batch-column names a row, and none is called %s. Add a row of that"
            + " name, with a number for each sample's batch.",
        batchRow);
    Variables.checkSize(rows.length - 1, samples.length);
    return new RawSamples(
        ArrayUtils.remove(rows, at),
        ArrayUtils.remove(names, at),
        sampleNames,
        Batches.of(Arrays.stream(rows[at]).boxed().toList()));
  }

  /** All samples are in one batch if the column is −1. */
  private static Batches batches(Table table, int column, int samples) {
    if (column < 0) return Batches.of(Collections.nCopies(samples, 0));
    List<String> labels = NumberTable.labels(table, column);
    for (int s = 0; s < samples; s++) {
      if (Numbers.isMissing(labels.get(s)))
        throw Checks.invalid(
            "%s is missing for the sample in row %,d. Name its batch, or remove it.",
            table.columns().name(column), s + 1);
    }
    return Batches.of(labels);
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

  /** Looks among the first rows, where a row of batches usually is. */
  private static void requireNumberedBatches(Table table, int named, int[] read, String name) {
    if (named < 0 || read.length == 0) return;
    List<List<String>> heads = table.peek(named, read[0]);
    int row = heads.get(0).indexOf(name);
    Checks.require(
        row < 0 || Numbers.isNumber(heads.get(1).get(row)),
        "With --transpose the row %s must hold numbers. Number the batches 1, 2 and so on.",
        name);
  }

  private static void requireNoText(Table table, int[] read) {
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
            + " names the rows first. A column of batches goes in --batch-column.",
        table.columns().list(texts));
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
