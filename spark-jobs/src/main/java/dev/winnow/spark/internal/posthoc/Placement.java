package dev.winnow.spark.internal.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.posthoc.Forest;
import dev.winnow.core.internal.posthoc.Leaves;
import dev.winnow.core.internal.posthoc.PlacedTests;
import dev.winnow.core.internal.posthoc.PosthocOptions;
import dev.winnow.core.internal.posthoc.RegionTree;
import dev.winnow.core.internal.posthoc.RegionTree.RegionTreeBuilder;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.LabelColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValueReader;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.posthoc.BedPlaces.Locator;
import dev.winnow.spark.internal.table.Conditions;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/**
 * A table's tests, each in its region.
 *
 * @param options resolved
 */
record Placement(
    PosthocOptions options,
    HypothesisTable tests,
    RegionTree tree,
    JavaRDD<RowBlock<PlacedTests>> blocks) {
  static Placement read(PosthocOptions given, Table table) {
    PValueReader reader = PValueReader.find(table, given);
    PosthocOptions options = reader.resolve(given);
    HypothesisColumns wanted = new HypothesisColumns(reader);
    if (options.regions != null)
      return byIntervals(
          options, table, wanted, BedPlaces.of("--regions", options.regions, table, options));
    if (!options.regionBy.isEmpty())
      return byLabels(
          options,
          table,
          wanted,
          priorColumns("--region-by", options.regionBy, table, options, reader));
    if (options.leafSize != null)
      return byLeaves(
          options,
          table,
          wanted,
          priorColumns("--order-by", options.orderBy, table, options, reader));
    return of(
        options,
        HypothesisTable.read(table, options.where, wanted),
        RegionTree.none(),
        block -> row -> -1);
  }

  /** {@code homes} gives the home of each test of a block. */
  private static Placement of(
      PosthocOptions options,
      HypothesisTable tests,
      RegionTree tree,
      Kernel<HypothesisBlock, IntUnaryOperator> homes) {
    return new Placement(
        options,
        tests,
        tree,
        tests.blocks.map(
            block ->
                block.with(
                    PlacedTests.of(block.id(), block.data.keys(), homes.apply(block.data)))));
  }

  private static Placement byIntervals(
      PosthocOptions options, Table table, HypothesisColumns wanted, BedPlaces places) {
    RegionTree tree = places.tree();
    Function<HypothesisTable, Locator> match = places.askFor(wanted);
    HypothesisTable tests = HypothesisTable.read(table, options.where, wanted);
    Locator locator = match.apply(tests);
    return of(
        places.resolve(options, table.columns()),
        tests,
        tree,
        block ->
            row -> {
              int[] innermost = {-1};
              locator.forEachAt(block, row, interval -> innermost[0] = interval);
              return innermost[0];
            });
  }

  private static Placement byLabels(
      PosthocOptions options, Table table, HypothesisColumns wanted, int[] columns) {
    LabelColumn path = wanted.labels(columns);
    HypothesisTable tests = HypothesisTable.read(table, options.where, wanted);
    LabelDictionary labels = tests.groups(path).labels;
    RegionTreeBuilder builder = new RegionTreeBuilder();
    Broadcast<int[]> homes =
        tests.engine.share(
            IntStream.range(0, labels.size())
                .map(
                    g ->
                        builder.addPath(
                            labels.cells(g, columns.length).stream()
                                .map(cell -> Numbers.isMissing(cell) ? "" : cell)
                                .toList()))
                .toArray());
    return of(
        options,
        tests,
        builder.build(),
        block -> {
          int[] ofGroup = homes.value();
          return row -> ofGroup[path.in(block)[row]];
        });
  }

  private static Placement byLeaves(
      PosthocOptions options, Table table, HypothesisColumns wanted, int[] orderBy) {
    LeafOrder order =
        new LeafOrder(table.columns(), orderBy, Conditions.holdText(table, orderBy), wanted);
    HypothesisTable tests = HypothesisTable.read(table, options.where, wanted);
    Broadcast<Leaves> shared =
        tests.engine.share(
            new Leaves(
                tests.counts.tested(),
                requireNonNull(options.leafSize),
                requireNonNull(options.family)));
    return new Placement(
        options,
        tests,
        shared.value().tree,
        RowBlock.zip(
            tests.blocks,
            order.places(tests, options.usesRegions()),
            (block, places) -> {
              Leaves leaves = shared.value();
              return PlacedTests.of(
                  block.id(), block.data.keys(), row -> leaves.home((long) places.data[row]));
            }));
  }

  /** Columns that must have been known before the p-values. */
  private static int[] priorColumns(
      String option, List<String> names, Table table, PosthocOptions options, PValueReader reader) {
    int[] columns = table.columns().require(option, names);
    if (!options.usesRegions()) return columns;
    for (int column : columns) {
      String name = table.columns().name(column);
      Checks.require(
          !reader.reads(column),
          option
              + " names the p-values, and regions must be fixed without seeing them. Name a"
              + " position or an annotation.");
      if (ColumnNames.isOutcome(name))
        table
            .engine()
            .warn(
                "The name "
                    + name
                    + " suggests a result of the test itself. Regions that depend on the results"
                    + " void the guarantee.");
    }
    return columns;
  }

  /** Counts the tests of each region. */
  Forest forest() {
    int regions = tree.size();
    long[] own =
        regions == 0
            ? new long[0]
            : requireNonNull(
                Memberships.reduce(
                        blocks,
                        PlacedTests::listAll,
                        1,
                        counts -> IntStream.range(0, regions).mapToLong(counts::at).toArray())
                    .get(0));
    return Forest.of(tree.parents, own);
  }
}
