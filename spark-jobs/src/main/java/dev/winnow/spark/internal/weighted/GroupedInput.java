package dev.winnow.spark.internal.weighted;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.internal.weighted.Bins;
import dev.winnow.core.internal.weighted.FoldRows;
import dev.winnow.core.internal.weighted.Folds;
import dev.winnow.core.internal.weighted.SortedGroups;
import dev.winnow.core.internal.weighted.WeightedChecks;
import dev.winnow.core.internal.weighted.WeightedOptions;
import dev.winnow.core.internal.weighted.WeightedProcedure;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.hypotheses.GenomeColumns;
import dev.winnow.spark.internal.hypotheses.Groups;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.LabelColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.NumberColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValueInput;
import dev.winnow.spark.internal.hypotheses.PValueReader;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * A table's tests, each with its group and its fold.
 *
 * @param options resolved
 * @param blocks each row's key in its group, tagged with its fold if the method has folds
 * @param foldsBy what the folds are keyed on; null without folds
 */
record GroupedInput(
    WeightedOptions options,
    PValueInput pValues,
    JavaRDD<RowBlock<KeyColumns>> blocks,
    TestGroups groups,
    WeightedChecks checks,
    @Nullable String foldsBy) {
  /**
   * The groups of a table's tests.
   *
   * @param of the group of each row of a block
   * @param values the covariate of each row of a block, or else the number of its group
   */
  record TestGroups(
      Kernel<HypothesisBlock, int[]> of,
      Kernel<HypothesisBlock, double[]> values,
      long[] sizes,
      IntFunction<String> label) {}

  static GroupedInput read(WeightedOptions given, Table table) {
    PValueReader reader = PValueReader.find(table, given);
    WeightedOptions options = reader.resolve(given);
    HypothesisColumns wanted = new HypothesisColumns(reader);
    int source = source(options, table, reader);
    NumberColumn covariate = options.covariate == null ? null : wanted.number(source);
    LabelColumn group = covariate == null ? wanted.labels(source) : null;
    FoldColumns foldColumns = FoldColumns.askFor(options, table, source, wanted);
    PValueInput input = PValueInput.read(table, options, wanted, true);
    HypothesisTable tests = input.tests();
    if (covariate == null)
      return inFolds(options, input, labelled(tests, requireNonNull(group)), foldColumns, source);
    JavaRDD<RowBlock<KeyColumns>> values =
        tests.map(block -> new KeyColumns(Bins.values(block.keys(), covariate.in(block))));
    long known =
        Shuffles.count(
            values,
            block -> Arrays.stream(block.data.keys()).filter(x -> !Double.isNaN(x)).count());
    WeightedOptions binned = options.forCovariates(known);
    Bins bins =
        Bins.of(
            SortedShards.sort(tests.engine, values, new long[] {known}).ranking(),
            requireNonNull(binned.bins));
    return inFolds(binned, input, binned(tests, covariate, bins), foldColumns, source);
  }

  /** The column to weight by, which must not follow from the p-values. */
  private static int source(WeightedOptions options, Table table, PValueReader reader) {
    int source =
        options.covariate != null
            ? table.columns().require("--covariate", options.covariate)
            : table.columns().require("--group-column", requireNonNull(options.groupColumn));
    String name = table.columns().name(source);
    Checks.require(
        !reader.reads(source),
        "The p-values cannot be their own covariate. Name a column that is independent of them"
            + " under the null.");
    String warning =
        "The name %s suggests a result of the test itself. Unless it is independent of the p-values"
            + " under the null, the guarantee is void. Use a covariate that is no result, or use"
            + " adjust.";
    if (ColumnNames.isOutcome(name))
      table.engine().remarks.fail(Assumption.COVARIATE, Wording.format(warning, name));
    return source;
  }

  private static TestGroups labelled(HypothesisTable tests, LabelColumn group) {
    Groups groups = tests.groups(group);
    WeightedProcedure.requireFewGroups(groups.size());
    return new TestGroups(
        group::in,
        block -> Arrays.stream(group.in(block)).asDoubleStream().toArray(),
        groups.tests,
        groups.labels::get);
  }

  private static TestGroups binned(HypothesisTable tests, NumberColumn covariate, Bins bins) {
    WeightedProcedure.requireFewGroups(bins.count());
    Kernel<RowBlock<HypothesisBlock>, long[]> count =
        block ->
            SortedGroups.sizes(block.data.keys(), bins.of(covariate.in(block.data)), bins.count());
    long[] sizes = tests.engine.parts(tests.blocks).reduce(count, Vectors::add);
    return new TestGroups(block -> bins.of(covariate.in(block)), covariate::in, sizes, bins::label);
  }

  private static GroupedInput inFolds(
      WeightedOptions options,
      PValueInput input,
      TestGroups groups,
      FoldColumns columns,
      int source) {
    HypothesisTable tests = input.tests();
    BlockPlaces places = tests.places();
    GenomeColumns genome = input.genome();
    Kernel<HypothesisBlock, int[]> groupOf = groups.of;
    Kernel<HypothesisBlock, double[]> values = groups.values;
    Kernel<RowBlock<HypothesisBlock>, FoldRows> rowsOf =
        block ->
            columns.rows(
                block.data,
                GenomeColumns.rows(genome, block.data, places.firstRow(block)),
                values.apply(block.data));
    Partitioned<FoldRows> rows = tests.engine.parts(tests.blocks).view(rowsOf);
    Folds folds = columns.folds(options, input, rows, source);
    Broadcast<Folds> shared = tests.engine.share(folds);
    JavaRDD<RowBlock<KeyColumns>> blocks =
        tests.blocks.map(
            block -> {
              double[] tags = shared.value().assign(rowsOf.apply(block));
              return block.with(
                  KeyColumns.tagged(groupOf.apply(block.data), block.data.keys(), tags));
            });
    WeightedChecks checks =
        new WeightedChecks(options, input.checks(), input.layout(), rows, folds);
    return new GroupedInput(
        options, input, blocks, groups, checks, columns.name(folds, options, input));
  }

  HypothesisTable tests() {
    return pValues.tests();
  }
}
