package dev.winnow.spark.internal.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.assumptions.OrderedTests;
import dev.winnow.core.internal.assumptions.TestLayout;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.bounds.Forest;
import dev.winnow.core.internal.bounds.HomeCounts;
import dev.winnow.core.internal.bounds.Overlaps;
import dev.winnow.core.internal.bounds.PlacedTests;
import dev.winnow.core.internal.bounds.RegionSet;
import dev.winnow.core.internal.bounds.RegionTree;
import dev.winnow.core.internal.bounds.RegionTree.RegionTreeBuilder;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.posthoc.Leaves;
import dev.winnow.core.internal.posthoc.PosthocChecks;
import dev.winnow.core.internal.posthoc.PosthocOptions;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.bounds.BedPlaces;
import dev.winnow.spark.internal.bounds.BedPlaces.BlockPlacing;
import dev.winnow.spark.internal.bounds.BedPlaces.Locator;
import dev.winnow.spark.internal.bounds.Memberships;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.GenomeColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.LabelColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValueInput;
import dev.winnow.spark.internal.hypotheses.PValueReader;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.table.Conditions;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * A table's tests, each in its region.
 *
 * @param options resolved
 * @param ranks the number of tests before each, where the regions are leaves; otherwise null
 * @param intervals null unless the regions may overlap
 */
record Placement(
    PosthocOptions options,
    PValueInput input,
    RegionTree tree,
    JavaRDD<RowBlock<PlacedTests>> blocks,
    @Nullable JavaRDD<RowBlock<double[]>> ranks,
    @Nullable BedRegions intervals) {
  HypothesisTable tests() {
    return input.tests();
  }

  private static PValueInput scan(Table table, PosthocOptions options, HypothesisColumns wanted) {
    boolean needsPlaces =
        PosthocChecks.needsIndependence(options) && GenomeColumns.isOutOfOrder(table);
    return PValueInput.read(table, options, wanted, needsPlaces);
  }

  static Placement read(PosthocOptions given, Table table) {
    PValueReader reader = PValueReader.find(table, given);
    PosthocOptions options = reader.resolve(given);
    if (options.regions != null) return byIntervals(options, table, reader, options.regions);
    if (!options.regionBy.isEmpty()) return byLabels(options, table, reader);
    if (options.leafSize != null) return byLeaves(options, table, reader);
    return of(
        options,
        scan(table, options, new HypothesisColumns(reader)),
        RegionTree.none(),
        block -> row -> -1);
  }

  /** {@code homes} gives the innermost region of each test of a block, or −1. */
  private static Placement of(
      PosthocOptions options,
      PValueInput input,
      RegionTree tree,
      Kernel<HypothesisBlock, IntUnaryOperator> homes) {
    JavaRDD<RowBlock<PlacedTests>> blocks =
        input
            .tests()
            .blocks
            .map(own -> own.with(PlacedTests.of(own.id(), own.data.keys(), homes.apply(own.data))));
    return new Placement(options, input, tree, blocks, null, null);
  }

  private static Placement byIntervals(
      PosthocOptions options, Table table, PValueReader reader, String file) {
    BedPlaces places = BedPlaces.of("--regions", file, table, options);
    BedRegions intervals = new BedRegions(places.bed());
    RegionTree tree = intervals.tree(options.overlapping);
    HypothesisColumns wanted = new HypothesisColumns(reader);
    BlockPlacing columns = places.askFor(wanted);
    PValueInput input = scan(table, options, wanted);
    HypothesisTable tests = input.tests();
    columns.warnOfUnplaced(tests);
    PosthocOptions found = places.resolve(options, table.columns());
    if (options.overlapping)
      return new Placement(
          found,
          input,
          tree,
          of(found, input, tree, intervals.segments(tests, columns)).blocks,
          null,
          intervals);
    Locator locator = columns.locator(tests, places.bed());
    return of(found, input, tree, block -> row -> innermost(locator, block, row));
  }

  private static int innermost(Locator locator, HypothesisBlock block, int row) {
    int[] last = {-1};
    locator.forEachAt(block, row, interval -> last[0] = interval);
    return last[0];
  }

  private static Placement byLabels(PosthocOptions options, Table table, PValueReader reader) {
    int[] columns = priorColumns("--region-by", options.regionBy, table, options, reader);
    HypothesisColumns wanted = new HypothesisColumns(reader);
    LabelColumn path = wanted.labels(columns);
    PValueInput input = scan(table, options, wanted);
    HypothesisTable tests = input.tests();
    LabelDictionary labels = tests.groups(path).labels;
    RegionTreeBuilder builder = new RegionTreeBuilder();
    int[] regions = new int[labels.size()];
    for (int g = 0; g < regions.length; g++) {
      Stream<String> cells = labels.cells(g, columns.length).stream();
      regions[g] = builder.addPath(cells.map(cell -> Numbers.isMissing(cell) ? "" : cell).toList());
    }
    Broadcast<int[]> homes = tests.engine.share(regions);
    return of(
        options,
        input,
        builder.build(),
        block -> {
          int[] ofGroup = homes.value();
          return row -> ofGroup[path.in(block)[row]];
        });
  }

  private static Placement byLeaves(PosthocOptions options, Table table, PValueReader reader) {
    int[] orderBy = priorColumns("--order-by", options.orderBy, table, options, reader);
    HypothesisColumns wanted = new HypothesisColumns(reader);
    LeafOrder order =
        new LeafOrder(table.columns(), orderBy, Conditions.holdText(table, orderBy), wanted);
    PValueInput input = scan(table, options, wanted);
    HypothesisTable tests = input.tests();
    long size = requireNonNull(options.leafSize);
    Broadcast<Leaves> shared =
        tests.engine.share(new Leaves(tests.counts.tested(), size, requireNonNull(options.family)));
    JavaRDD<RowBlock<double[]>> ranks = order.places(tests, options.usesRegions());
    return new Placement(
        options,
        input,
        shared.value().tree,
        RowBlock.zip(
            tests.blocks,
            ranks,
            (block, places) -> {
              Leaves leaves = shared.value();
              return PlacedTests.of(
                  block.id(), block.data.keys(), row -> leaves.home((long) places.data[row]));
            }),
        ranks,
        null);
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
          "%s names the p-values, and regions must be fixed without seeing them. Name a position or"
              + " an annotation.",
          option);
      String warning =
          "The name %s suggests a result of the test itself. Regions that depend on the results"
              + " void the guarantee. Name a position or an annotation.";
      if (ColumnNames.isOutcome(name))
        table.engine().remarks.fail(Assumption.REGIONS, Wording.format(warning, name));
    }
    return columns;
  }

  /**
   * The tests among their neighbours along the genome, and in the order of the leaves; with
   * neither, within their regions.
   */
  List<Partitioned<OrderedTests>> neighbours(RegionSet set) {
    Engine engine = tests().engine;
    TestLayout layout = input.layout();
    List<Partitioned<OrderedTests>> orders = new ArrayList<>();
    if (!options.usesRegions() || !options.orderBy.isEmpty() || layout.hasPlaces())
      orders.add(layout.parts.view(layout.order()));
    if (options.usesRegions() && ranks != null) {
      JavaRDD<RowBlock<OrderedTests>> inLeaves =
          RowBlock.zip(
              tests().blocks,
              ranks,
              (read, own) -> OrderedTests.at(read.data.keys(), row -> (long) own.data[row]));
      orders.add(engine.parts(inLeaves).view(block -> block.data));
    }
    if (!orders.isEmpty()) return orders;
    BlockPlaces places = tests().places();
    long meanSize = layout.tests / set.distinct();
    return List.of(
        engine
            .parts(blocks)
            .view(
                block ->
                    PosthocChecks.withinRegions(block.data, places.firstRow(block), meanSize)));
  }

  /** Counts the tests of each region. */
  RegionSet regions() {
    if (tree.size() == 0) return Forest.none();
    int homes = intervals == null ? tree.size() : intervals.cuts().length;
    Kernel<HomeCounts, long[]> byHome =
        counts -> IntStream.range(0, homes).mapToLong(counts::at).toArray();
    long[] own = requireNonNull(Memberships.reduce(blocks, PlacedTests::listAll, 1, byHome).get(0));
    return intervals == null
        ? Forest.of(tree.parents, own)
        : Overlaps.of(intervals.starts(), intervals.ends(), own);
  }
}
