package dev.winnow.spark.internal.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.posthoc.Leaves;
import dev.winnow.core.internal.posthoc.PosthocOptions;
import dev.winnow.core.internal.posthoc.RegionTree;
import dev.winnow.core.internal.posthoc.RegionTree.RegionTreeBuilder;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.Groups;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValueReader;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.io.input.BedFile;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/**
 * A table's tests, each in its region.
 *
 * @param blocks for each row, its key and its home
 */
record Placement(HypothesisTable tests, RegionTree outline, JavaRDD<RowBlock<double[][]>> blocks) {
  /** Gives the home of each test of a block. */
  @FunctionalInterface
  private interface Homes extends Serializable {
    IntUnaryOperator in(RowBlock<HypothesisBlock> block);
  }

  static Placement read(Table table, PosthocOptions spec) {
    PValueColumn pValues = HypothesisTable.findPValues(table, spec);
    if (spec.regions != null)
      return byIntervals(
          table, spec, pValues, BedPlaces.of("--regions", spec.regions, table, spec));
    if (!spec.regionBy.isEmpty()) return byLabels(table, spec, pValues);
    if (spec.leafSize != null) return byLeaves(table, spec, pValues, spec.leafSize);
    return of(
        read(table, spec, pValues, List.of(), List.of()), RegionTree.none(), block -> row -> -1);
  }

  private static HypothesisTable read(
      Table table,
      PosthocOptions spec,
      PValueColumn pValues,
      List<Integer> numbers,
      List<int[]> groupings) {
    return HypothesisTable.read(
        table, spec, new PValueReader(pValues, numbers), new int[0], groupings);
  }

  private static Placement of(HypothesisTable tests, RegionTree outline, Homes homes) {
    return new Placement(
        tests,
        outline,
        tests.blocks.map(
            block -> {
              IntUnaryOperator home = homes.in(block);
              double[] places = new double[block.rows()];
              for (int row = 0; row < places.length; row++)
                places[row] = block.data.isTest(row) ? home.applyAsInt(row) : -1;
              return block.with(new double[][] {block.data.values[0], places});
            }));
  }

  private static Placement byIntervals(
      Table table, PosthocOptions spec, PValueColumn pValues, BedPlaces loci) {
    RegionTree outline = loci.outline();
    HypothesisTable tests =
        read(
            table, spec, pValues, List.of(loci.position()), List.of(new int[] {loci.chromosome()}));
    BedPlaces.warnOfUnplaced(tests, 0, 1);
    int[] chromosomes = loci.match(tests.groups(0), table.engine());
    Broadcast<BedFile> bed = table.engine().share(loci.bed());
    return of(
        tests,
        outline,
        block ->
            row -> {
              int[] innermost = {-1};
              bed.value()
                  .forEachAt(
                      chromosomes[block.data.groups[0][row]],
                      block.data.values[1][row],
                      interval -> innermost[0] = interval);
              return innermost[0];
            });
  }

  private static Placement byLabels(Table table, PosthocOptions spec, PValueColumn pValues) {
    int[] columns = priorColumns("--region-by", spec.regionBy, table, spec, pValues);
    HypothesisTable tests = read(table, spec, pValues, List.of(), List.of(columns));
    Groups groups = tests.groups(0);
    RegionTreeBuilder builder = new RegionTreeBuilder();
    Broadcast<int[]> homes =
        table
            .engine()
            .share(
                IntStream.range(0, groups.size())
                    .map(
                        g ->
                            builder.addPath(
                                groups.labels.cells(g, columns.length).stream()
                                    .map(cell -> Numbers.isMissing(cell) ? "" : cell)
                                    .toList()))
                    .toArray());
    return of(
        tests,
        builder.build(),
        block -> {
          int[] ofGroup = homes.value();
          return row -> ofGroup[block.data.groups[0][row]];
        });
  }

  private static Placement byLeaves(
      Table table, PosthocOptions spec, PValueColumn pValues, long size) {
    Engine engine = table.engine();
    LeafOrder order =
        new LeafOrder(table, priorColumns("--order-by", spec.orderBy, table, spec, pValues));
    HypothesisTable tests = read(table, spec, pValues, order.numbers(), order.groupings());

    Broadcast<Leaves> leaves =
        engine.share(new Leaves(tests.tested, size, requireNonNull(spec.family)));
    return new Placement(
        tests,
        leaves.value().outline,
        RowBlock.zip(
            tests.blocks,
            order.places(tests, spec.usesRegions()),
            (block, places) -> {
              Leaves shared = leaves.value();
              double[] homes = new double[block.rows()];
              for (int row = 0; row < homes.length; row++)
                homes[row] = block.data.isTest(row) ? shared.home((long) places.data[row]) : -1;
              return new double[][] {block.data.values[0], homes};
            }));
  }

  /** Columns that must have been known before the p-values. */
  private static int[] priorColumns(
      String option, List<String> names, Table table, PosthocOptions spec, PValueColumn pValues) {
    int[] columns = table.columns().require(option, names);
    if (!spec.usesRegions()) return columns;
    for (int column : columns) {
      String name = table.columns().name(column);
      Checks.require(
          column != pValues.columns()[0],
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
}
