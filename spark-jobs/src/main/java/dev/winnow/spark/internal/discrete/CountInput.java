package dev.winnow.spark.internal.discrete;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.core.internal.discrete.BinomialCells;
import dev.winnow.core.internal.discrete.CountTable;
import dev.winnow.core.internal.discrete.DiscreteOptions;
import dev.winnow.core.internal.discrete.ExactTest;
import dev.winnow.core.internal.discrete.RestTotals;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.PValueWarnings;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.LabelColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValueReader;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/**
 * The tests of {@code discrete} as complete tables, which for two kinds of test takes a look at all
 * rows.
 *
 * @param options resolved
 * @param blocks the columns of a {@link CountTable} for each row
 */
record CountInput(
    DiscreteOptions options,
    HypothesisTable tests,
    ExactTest model,
    JavaRDD<RowBlock<KeyColumns>> blocks) {
  static CountInput read(DiscreteOptions given, Table table) {
    int[] by = table.columns().require("--by", given.by);
    DiscreteOptions options = settleTest(given, table.columns());
    if (options.test == DiscreteTest.CUSTOM) return custom(options, table, by);
    HypothesisColumns wanted = new HypothesisColumns(new CountsReader(table, options), by);
    HypothesisTable tests = HypothesisTable.read(table, options.where, wanted);
    JavaRDD<RowBlock<KeyColumns>> blocks =
        tests.map(block -> new KeyColumns(block.families(), block.values));
    if (options.test == DiscreteTest.FISHER_VS_REST) blocks = againstRest(tests, blocks);
    Partitioned<RowBlock<KeyColumns>> tables = tests.engine.parts(blocks);
    Supplier<BinomialCells> cells =
        () -> tables.reduce(block -> BinomialCells.of(block.data.columns), BinomialCells::merge);
    ExactTest plain = new ExactTest(options, ExactTest.Supports.NONE);
    ExactTest model =
        tests.engine.step("Estimating the dispersion", () -> plain.withDispersion(options, cells));
    return new CountInput(options, tests, model, blocks);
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
    throw Checks.invalid(
        "Say which test to run on which columns: --test fisher --counts A,B,C,D, or --test binomial"
            + " or fisher-vs-rest with --counts X,Y. The columns are: %s.",
        columns.listAll());
  }

  private static JavaRDD<RowBlock<KeyColumns>> againstRest(
      HypothesisTable tests, JavaRDD<RowBlock<KeyColumns>> blocks) {
    int families = tests.familySizes().length;
    JavaRDD<RestTotals> partial =
        Shuffles.onePerPartition(blocks, (partition, own) -> total(own, families));
    Broadcast<RestTotals> totals = tests.engine.share(Shuffles.reduce(partial, RestTotals::merge));
    return blocks.map(block -> block.with(complete(block.data, totals.value())));
  }

  private static KeyColumns complete(KeyColumns counts, RestTotals totals) {
    double[][] columns = new double[CountTable.WIDTH][counts.size()];
    CountTable table = new CountTable();
    double[] values = new double[CountTable.WIDTH];
    for (int row = 0; row < counts.size(); row++) {
      totals.complete(table.load(counts.columns, row), counts.family(row)).copyTo(values);
      for (int c = 0; c < values.length; c++) columns[c][row] = values[c];
    }
    return counts.with(columns);
  }

  private static RestTotals total(Iterator<RowBlock<KeyColumns>> blocks, int families) {
    RestTotals totals = new RestTotals(families);
    CountTable table = new CountTable();
    blocks.forEachRemaining(
        block -> {
          for (int row = 0; row < block.rows(); row++)
            totals.add(table.load(block.data.columns, row), block.data.family(row));
        });
    return totals;
  }

  private static CountInput custom(DiscreteOptions given, Table table, int[] by) {
    int column = table.columns().require("--support-column", requireNonNull(given.supportColumn));
    PValueReader reader = PValueReader.find(table, given);
    HypothesisColumns wanted =
        new HypothesisColumns(new SupportReader(reader.pValues(), column), by);
    LabelColumn support = wanted.labels(column);
    HypothesisTable tests = HypothesisTable.read(table, given.where, wanted);
    PValueWarnings.moved(
        RowBlock.countFlags(tests.map(SupportReader.MOVED::in)), tests.engine::warn);
    Broadcast<LabelDictionary> supports = tests.engine.share(tests.groups(support).labels);
    ExactTest model = new ExactTest(given, n -> SupportReader.parse(supports.value().get(n)));
    Kernel<HypothesisBlock, KeyColumns> tables =
        block ->
            new KeyColumns(
                block.families(), CountTable.customColumns(block.keys(), support.in(block)));
    return new CountInput(reader.resolve(given), tests, model, tests.map(tables));
  }
}
