package dev.winnow.spark.internal.weighted;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.internal.weighted.Bins;
import dev.winnow.core.internal.weighted.Folds;
import dev.winnow.core.internal.weighted.SortedGroups;
import dev.winnow.core.internal.weighted.WeightedOptions;
import dev.winnow.core.internal.weighted.WeightedProcedure;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.hypotheses.Groups;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.LabelColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.NumberColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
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
 * @param label the name of a group
 */
record GroupedInput(
    WeightedOptions options,
    HypothesisTable tests,
    JavaRDD<RowBlock<KeyColumns>> blocks,
    long[] sizes,
    IntFunction<String> label) {
  static GroupedInput read(WeightedOptions given, Table table) {
    PValueReader reader = PValueReader.find(table, given);
    WeightedOptions options = reader.resolve(given);
    HypothesisColumns wanted = new HypothesisColumns(reader);
    int source = source(options, table, reader);
    NumberColumn covariate = options.covariate == null ? null : wanted.number(source);
    LabelColumn group = covariate == null ? wanted.labels(source) : null;
    LabelColumn foldBy = null;
    if (options.foldBy != null)
      foldBy = wanted.labels(table.columns().require("--fold-by", options.foldBy));
    HypothesisTable tests = HypothesisTable.read(table, options.where, wanted);
    if (covariate != null) return binned(options, tests, covariate, foldBy);
    Groups groups = tests.groups(requireNonNull(group));
    WeightedProcedure.requireFewGroups(groups.size());
    JavaRDD<RowBlock<KeyColumns>> blocks = assign(options, tests, group::in, foldBy);
    return new GroupedInput(options, tests, blocks, groups.tests, groups.labels::get);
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
            + " under the null, the guarantee is void.";
    if (ColumnNames.isOutcome(name)) table.engine().warn(Wording.format(warning, name));
    return source;
  }

  private static GroupedInput binned(
      WeightedOptions given,
      HypothesisTable tests,
      NumberColumn covariate,
      @Nullable LabelColumn foldBy) {
    JavaRDD<RowBlock<KeyColumns>> values =
        tests.map(block -> new KeyColumns(Bins.values(block.keys(), covariate.in(block))));
    long known =
        Shuffles.count(
            values,
            block -> Arrays.stream(block.data.keys()).filter(x -> !Double.isNaN(x)).count());
    WeightedOptions options = given.forCovariates(known);
    Ranking sorted = SortedShards.sort(tests.engine, values, new long[] {known}).ranking();
    Bins bins = Bins.of(sorted, requireNonNull(options.bins));
    WeightedProcedure.requireFewGroups(bins.count());
    JavaRDD<RowBlock<KeyColumns>> blocks =
        assign(options, tests, block -> bins.of(covariate.in(block)), foldBy);
    Kernel<RowBlock<KeyColumns>, long[]> count =
        block -> SortedGroups.sizes(block.data.keys(), block.data.families, bins.count());
    long[] sizes = tests.engine.parts(blocks).reduce(count, Vectors::add);
    return new GroupedInput(options, tests, blocks, sizes, bins::label);
  }

  private static JavaRDD<RowBlock<KeyColumns>> assign(
      WeightedOptions options,
      HypothesisTable tests,
      Kernel<HypothesisBlock, int[]> groups,
      @Nullable LabelColumn foldBy) {
    BlockPlaces places = tests.places();
    long[] sizes = foldBy == null ? new long[0] : tests.groups(foldBy).tests;
    Broadcast<Folds> folds = tests.engine.share(Folds.of(options, sizes));
    return tests.blocks.map(
        block -> {
          double[] keys = block.data.keys();
          int[] labels = foldBy == null ? new int[0] : foldBy.in(block.data);
          double[] tags = folds.value().assign(keys, places.firstRow(block), labels);
          return block.with(KeyColumns.tagged(groups.apply(block.data), keys, tags));
        });
  }
}
