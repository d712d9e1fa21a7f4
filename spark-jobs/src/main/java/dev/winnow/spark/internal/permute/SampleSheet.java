package dev.winnow.spark.internal.permute;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.permute.PermuteOptions;
import dev.winnow.core.internal.permute.SampleDesign;
import dev.winnow.core.permute.PermuteStatistic;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.io.ReadOptions;
import dev.winnow.spark.internal.io.input.Input;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.NaturalOrder;
import dev.winnow.spark.internal.table.NumberTable;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Table;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** The text of the design's columns, by sample, from the input itself or from a sample sheet. */
record SampleSheet(
    List<String> samples, @Nullable String column, List<String> design, List<String> strata) {
  /** Of samples in rows. {@code names} is their column, or −1. */
  static SampleSheet inRows(Table table, int names, PermuteOptions options, List<String> samples) {
    int design = designColumn(table, names, options);
    return new SampleSheet(
        samples,
        design < 0 ? null : table.columns().name(design),
        labels(table, design, samples.size()),
        labels(
            table,
            options.strata == null ? -1 : table.columns().require("--strata", options.strata),
            samples.size()));
  }

  /**
   * Reads a sheet, and finds its column of names as the one that has the most of some candidates.
   */
  static SampleSheet read(Engine engine, PermuteOptions options, Collection<String> candidates) {
    Table sheet = side(engine, requireNonNull(options.designFile), InputKind.LABELS);
    Set<String> known = new HashSet<>(candidates);
    int names = namesColumn(sheet, known, options.designFile);
    engine.note("The samples are looked for in its column " + sheet.columns().name(names) + ".");
    List<String> samples = NumberTable.labels(sheet, names);
    Set<String> seen = new HashSet<>();
    for (String sample : samples)
      Checks.require(
          seen.add(sample),
          "%s has the sample %s more than once. Keep one row for each.",
          options.designFile,
          RowProblem.show(sample));
    return inRows(sheet, names, options, samples);
  }

  private static int namesColumn(Table sheet, Set<String> known, @Nullable String file) {
    List<List<String>> heads = sheet.peek(sheet.columns().matching(c -> true));
    // Where the samples are numbered, the numbers of the sheet's rows look like their names.
    double[] merits =
        IntStream.range(0, heads.size())
            .mapToDouble(
                c ->
                    heads.get(c).stream().distinct().filter(known::contains).count()
                        - (isRowNumber(sheet, c) ? 0.5 : 0))
            .toArray();
    int best = Vectors.largest(merits);
    int[] rivals =
        sheet
            .columns()
            .matching(c -> merits[c] == merits[best] && !heads.get(c).equals(heads.get(best)));
    Checks.require(
        rivals.length == 0 || merits[best] < heads.get(best).size(),
        "In %s the columns %s each hold the samples' names, in another order. Keep only the right"
            + " one.",
        file,
        sheet.columns().list(ArrayUtils.addFirst(rivals, best)));
    return best;
  }

  private static boolean isRowNumber(Table sheet, int column) {
    return sheet.columns().given(column).isEmpty()
        && sheet.peek(column).get(0).stream().allMatch(NumberUtils::isDigits);
  }

  /** A table that an option names, whose first line is its header. */
  static Table side(Engine engine, String file, InputKind expected) {
    ReadOptions read = new ReadOptions();
    read.expected = expected;
    if (expected == InputKind.NUMBERS) read.skip = 0;
    return new Input(List.of(file), engine.hadoop()).read(engine, read);
  }

  /** In a sheet, the only column that is left may go unnamed. */
  private static int designColumn(Table table, int names, PermuteOptions options) {
    Columns columns = table.columns();
    if (options.designColumn != null)
      return columns.require("--design-column", options.designColumn);
    if (options.statistic == PermuteStatistic.ONE_SAMPLE) return -1;
    int[] left =
        columns.matching(
            c ->
                c != names
                    && !isRowNumber(table, c)
                    && (options.strata == null || c != columns.find(options.strata)));
    Checks.require(
        options.designFile != null && left.length == 1,
        "No design is named. Give --design-column, from: %s.%s",
        columns.list(left),
        options.designFile != null
            ? ""
            : " If the features are in the rows, pass --transpose and --design-file; for a table of"
                + " p-values, --null-columns.");
    return left[0];
  }

  private static List<String> labels(Table table, int column, int samples) {
    return column < 0 ? Collections.nCopies(samples, "1") : NumberTable.labels(table, column);
  }

  /** The same for the samples of the matrix, in their order. Both must have the same ones. */
  SampleSheet inOrder(List<String> wanted, String file, String remedy) {
    Map<String, Integer> rows =
        IntStream.range(0, samples.size())
            .boxed()
            .collect(Collectors.toMap(samples::get, row -> row));
    Set<String> present = new HashSet<>(wanted);
    List<String> unused = samples.stream().filter(name -> !present.contains(name)).toList();
    List<String> unknown = wanted.stream().filter(name -> !rows.containsKey(name)).toList();
    Checks.require(
        unused.isEmpty(),
        "%s has samples that the matrix lacks: %s. Name them alike, or remove them from the sheet."
            + " The matrix has %s.",
        file,
        RowProblem.list(unused),
        RowProblem.list(wanted));
    Checks.require(
        unknown.isEmpty(),
        "The matrix has samples that %s lacks: %s. Add them to the sheet, or %s.",
        file,
        RowProblem.list(unknown),
        remedy);
    List<Integer> order = wanted.stream().map(rows::get).toList();
    return new SampleSheet(
        wanted,
        column,
        order.stream().map(design::get).toList(),
        order.stream().map(strata::get).toList());
  }

  /**
   * The distinct labels from the smallest up: as numbers if all are, and otherwise as text of any
   * case.
   */
  List<String> labels() {
    return design.stream()
        .distinct()
        .sorted(
            isNumeric()
                ? Comparator.comparingDouble(Numbers::guess)
                : Comparator.<String, String>comparing(Columns::fold, NaturalOrder::compare)
                    .thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  private boolean isNumeric() {
    return design.stream().allMatch(Numbers::isNumber);
  }

  SampleDesign toDesign(PermuteOptions options) {
    for (int s = 0; s < samples.size(); s++) {
      // A treatment may well be called None.
      boolean missing =
          design.get(s).isEmpty()
              || (Numbers.isMissing(design.get(s)) && !design.get(s).equalsIgnoreCase("none"));
      Checks.require(
          !missing && !strata.get(s).isEmpty(),
          "%s is missing for the sample %s. Give it, or remove the sample.",
          missing ? column : options.strata,
          RowProblem.show(samples.get(s)));
    }
    List<String> labels = labels();
    boolean numeric = isNumeric();
    Checks.require(
        numeric || labels.size() <= 2,
        "%s has %,d groups: %s. Keep the samples of two, or give them numbers to test a trend.",
        column,
        labels.size(),
        RowProblem.list(labels));
    List<String> layers = strata.stream().distinct().toList();
    return SampleDesign.of(
        options.statistic,
        design.stream()
            .mapToDouble(cell -> numeric ? Numbers.guess(cell) : labels.indexOf(cell))
            .toArray(),
        strata.stream().mapToInt(layers::indexOf).toArray());
  }
}
