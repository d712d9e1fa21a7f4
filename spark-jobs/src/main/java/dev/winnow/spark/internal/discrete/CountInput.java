package dev.winnow.spark.internal.discrete;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.core.internal.discrete.DiscreteOptions;
import dev.winnow.core.internal.discrete.ExactTest;
import dev.winnow.core.internal.pvalue.PValueWarnings;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/**
 * The tests of {@code discrete} as complete tables, which for two kinds of test takes a look at all
 * rows.
 */
record CountInput(HypothesisTable tests, ExactTest model, JavaRDD<RowBlock<KeyColumns>> blocks) {
  static CountInput read(Table table, DiscreteOptions spec, int[] by) {
    DiscreteOptions settled = settleTest(spec, table.columns());
    spec.counts = settled.counts;
    spec.probability = settled.probability;
    spec.test = settled.test;
    DiscreteTest test = requireNonNull(settled.test);
    if (test == DiscreteTest.CUSTOM) return custom(table, spec, by);
    HypothesisTable tests =
        HypothesisTable.read(table, spec, new CountsReader(table, spec, test), by, List.of());
    ExactTest model = new ExactTest(spec, ExactTest.Supports.NONE);
    JavaRDD<RowBlock<KeyColumns>> blocks =
        tests.blocks.map(
            block -> block.with(new KeyColumns(block.data.families(), block.data.values)));
    return new CountInput(
        tests,
        model,
        test == DiscreteTest.FISHER_VS_REST
            ? againstRest(tests.engine, blocks, by.length == 0 ? 1 : tests.groups(0).size())
            : blocks);
  }

  private static JavaRDD<RowBlock<KeyColumns>> againstRest(
      Engine engine, JavaRDD<RowBlock<KeyColumns>> blocks, int families) {
    // Sums of whole numbers are exact, in any order.
    Broadcast<double[]> totals =
        engine.share(
            blocks
                .mapPartitions(
                    partition -> {
                      double[] sums = new double[2 * families];
                      partition.forEachRemaining(
                          block -> {
                            double[][] columns = block.data.columns;
                            for (int row = 0; row < block.rows(); row++) {
                              if (Double.isNaN(columns[0][row])) continue;
                              sums[2 * block.data.family(row)] += columns[0][row];
                              sums[2 * block.data.family(row) + 1] += columns[1][row];
                            }
                          });
                      return List.of(sums).iterator();
                    })
                .treeReduce(
                    (a, b) ->
                        IntStream.range(0, a.length).mapToDouble(i -> a[i] + b[i]).toArray()));
    return blocks.map(
        block -> {
          double[] sums = totals.value();
          double[][] columns = new double[ExactTest.WIDTH][block.rows()];
          double[] table = new double[ExactTest.WIDTH];
          for (int row = 0; row < block.rows(); row++) {
            for (int c = 0; c < table.length; c++) table[c] = block.data.columns[c][row];
            if (!Double.isNaN(table[0]))
              ExactTest.againstRest(
                  sums[2 * block.data.family(row)], sums[2 * block.data.family(row) + 1], table);
            for (int c = 0; c < table.length; c++) columns[c][row] = table[c];
          }
          return block.with(block.data.with(columns));
        });
  }

  private static CountInput custom(Table table, DiscreteOptions spec, int[] by) {
    int column = table.columns().require("--support-column", requireNonNull(spec.supportColumn));
    HypothesisTable tests =
        HypothesisTable.read(
            table,
            spec,
            new SupportReader(HypothesisTable.findPValues(table, spec), column),
            by,
            List.of(new int[] {column}));
    long moved =
        tests
            .blocks
            .map(block -> Arrays.stream(block.data.values[2]).filter(flag -> flag == 1).count())
            .fold(0L, Long::sum);
    PValueWarnings.moved(moved, tests.engine::warn);
    int grouping = by.length == 0 ? 0 : 1;
    Broadcast<LabelDictionary> supports = tests.engine.share(tests.groups(grouping).labels);
    ExactTest model =
        new ExactTest(spec, number -> SupportReader.parse(supports.value().get(number)));
    return new CountInput(
        tests,
        model,
        tests.blocks.map(
            block ->
                block.with(
                    new KeyColumns(
                        grouping == 0 ? new int[0] : block.data.families(),
                        block.data.values[0],
                        Arrays.stream(block.data.groups[grouping]).asDoubleStream().toArray(),
                        new double[block.rows()],
                        new double[block.rows()]))));
  }

  /** Settles the test. Columns named as GATK names the counts of alleles need no options. */
  private static DiscreteOptions settleTest(DiscreteOptions given, Columns columns) {
    boolean alleles =
        given.counts.isEmpty()
            && given.supportColumn == null
            && (given.test == null || given.test == DiscreteTest.BINOMIAL)
            && columns.find("refCount") >= 0
            && columns.find("altCount") >= 0;
    DiscreteOptions options =
        alleles ? given.with(copy -> copy.counts = List.of("refCount", "altCount")) : given;
    DiscreteTest implied = options.impliedTest();
    if (implied != null || alleles)
      return options.forTest(requireNonNullElse(implied, DiscreteTest.BINOMIAL));
    throw new InvalidInputException(
        "Say which test to run on which columns: --test fisher --counts A,B,C,D, or --test binomial"
            + " or fisher-vs-rest with --counts X,Y. The columns are: "
            + columns.list(columns.matching(c -> true))
            + ".");
  }
}
