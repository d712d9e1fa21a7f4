package dev.winnow.spark.internal.traits;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.TraitFamily;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.StudyOptions;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.LabelColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.NumberColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValueReader;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.NaturalOrder;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** A table of tests with a row for each test and trait, and what is to be read of it. */
public final class TraitInput {
  public final Table table;
  public final PValueReader reader;
  public final HypothesisColumns wanted;

  /** The column of traits, and where the blocks have them; −1 and null if there is one trait. */
  public final int trait;

  final @Nullable LabelColumn traits;

  /** Whether the families are the traits, and nothing else. */
  public final boolean byTrait;

  /** The traits that the names of columns or files give, whether or not they have tests. */
  final List<String> named;

  final StudyOptions<?> options;
  private final @Nullable NumberColumn totals;

  private TraitInput(
      Table table,
      PValueReader reader,
      int trait,
      int[] by,
      List<String> named,
      StudyOptions<?> options) {
    this.named = named;
    this.table = table;
    this.reader = reader;
    this.trait = trait;
    this.options = options;
    int[] families =
        options.family == TraitFamily.TRAIT && !ArrayUtils.contains(by, trait)
            ? ArrayUtils.insert(0, by, trait)
            : by;
    byTrait = Arrays.equals(families, new int[] {trait});
    wanted = new HypothesisColumns(reader, families);
    wanted.wide = options.pColumns != null;
    traits = trait < 0 ? null : wanted.traits(trait, options.traitFromFile);
    String total = options.totalTestsColumn;
    totals =
        total == null
            ? null
            : wanted.number(
                table.columns().require("--total-tests-column", total),
                count -> requireCount(total, count));
    int[] pair = table.columns().require("--pairs", options.pairs);
    if (pair.length > 0) wanted.pairsOnce(pair[0], pair[1]);
  }

  private static void requireCount(String column, double count) {
    if (!(count >= 1 && count % 1 == 0))
      throw new RowProblem(
          column
              + " is "
              + (Double.isNaN(count) ? "missing" : Numbers.format(count))
              + ". Give the number of tests in the row's group.");
  }

  /** {@code by} names further columns that divide the tests into families. */
  public static TraitInput of(Table given, StudyOptions<?> options, List<String> by) {
    return of(given, options, by, table -> PValueReader.find(table, options));
  }

  /** {@code finder} finds the p-values, where they are in one column. */
  public static TraitInput of(
      Table given, StudyOptions<?> options, List<String> by, Function<Table, PValueReader> finder) {
    boolean matrix =
        !options.pairs.isEmpty()
            && !options.makesTraits()
            && options.pColumn == null
            && given.columns().find(options.pairs.get(1)) < 0
            && !(given.columns().isNumbered() && options.pairs.get(1).matches("\\d+"));
    if (options.pColumns != null || matrix) {
      LongTable cells =
          options.pColumns != null
              ? LongTable.ofTraits(given, options.pColumns, options.pScale)
              : LongTable.ofMatrix(given, options.pairs, options.pScale);
      return new TraitInput(
          cells.table(),
          cells.reader(),
          matrix ? -1 : cells.label(),
          cells.table().columns().require("--by", by),
          cells.labels(),
          options);
    }
    Map<String, String> byFile = new HashMap<>();
    Table table =
        !options.traitFromFile
            ? given
            : given.withFileLabel(
                LongTable.TRAIT,
                paths -> {
                  byFile.putAll(FileTraits.of(paths, options.traitPattern));
                  return byFile;
                });
    List<String> named = byFile.values().stream().distinct().sorted(NaturalOrder::compare).toList();
    if (options.traitPattern == null) FileTraits.warnOfChromosomes(named, given.engine());
    int trait =
        options.traitFromFile
            ? given.columns().size()
            : options.family == null ? -1 : traitColumn(given.columns());
    int[] families = table.columns().require("--by", by);
    // The first columns are the same, and only the files themselves show how they are laid out.
    return new TraitInput(table, finder.apply(given), trait, families, named, options);
  }

  private static int traitColumn(Columns columns) {
    int found = ColumnNames.trait(columns);
    Checks.require(
        found >= 0,
        "--family is for many traits, and no one column names them. Give --p-columns or"
            + " --trait-from-file, call that column trait, or leave --family out.");
    return found;
  }

  /** Each row's trait; empty if there is one. */
  public Kernel<HypothesisBlock, int[]> traitsOfRows() {
    LabelColumn column = traits;
    return block -> column == null ? new int[0] : column.in(block);
  }

  /** How many labels the traits have; 0 if the input names none. */
  public int size(HypothesisTable tests) {
    return traits == null ? 0 : tests.groups(traits).size();
  }

  /** The number of traits that have tests; null if the input names none. */
  public @Nullable Long count(HypothesisTable tests) {
    return traits == null
        ? null
        : Arrays.stream(tests.groups(traits).tests).filter(size -> size > 0).count();
  }

  /** Each test's total, as {@code --total-tests-column} gives it; null without that. */
  public @Nullable NumberColumn totals() {
    return totals;
  }

  /** The size of each family, with the tests that the input is said to lack. */
  public long[] familySizes(HypothesisTable tests) {
    if (totals != null)
      return FamilyTotals.of(tests, totals, requireNonNull(options.totalTestsColumn));
    return options.statedTests() > 0
        ? new long[] {Checks.familySize(options.statedTests(), tests.counts.tested())}
        : tests.familySizes();
  }

  /** The table {@code results}: all rows, or only those that are rejected. */
  public Table results(Table annotated) {
    return options.onlyRejected ? annotated.onlyWhere("rejected") : annotated;
  }
}
