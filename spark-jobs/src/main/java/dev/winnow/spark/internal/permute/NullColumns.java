package dev.winnow.spark.internal.permute;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.permute.Calibrated;
import dev.winnow.core.internal.permute.ColumnsPart;
import dev.winnow.core.internal.permute.PermuteOptions;
import dev.winnow.core.internal.permute.Shuffling;
import dev.winnow.core.internal.permute.Tile;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValueReader;
import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.permute.TestedFeatures.AdjustedPart;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Scan;
import dev.winnow.spark.internal.table.Scan.BlockBuilder;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.ViewColumns;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/**
 * A table of tests with a column of p-values for each shuffle. Its rows stay divided, and of the
 * null columns only the small p-values are kept.
 */
final class NullColumns {
  /** Among so many null p-values, some are sure to be small. */
  private static final int ENOUGH_TO_TELL = 200;

  private NullColumns() {}

  static TestedFeatures of(Table table, PermuteOptions given) {
    Engine engine = table.engine();
    Columns columns = table.columns();
    Pattern pattern = columns.glob(requireNonNull(given.nullColumns));
    int[] nulls = columns.matching(c -> pattern.matcher(columns.name(c)).matches());
    Checks.require(
        nulls.length > 0,
        "--null-columns %s matches no column. Write * for the shuffle's number, and quote it. The"
            + " columns are: %s.",
        given.nullColumns,
        columns.listAll());
    int[] kept = columns.matching(c -> Arrays.binarySearch(nulls, c) < 0);
    Checks.require(
        kept.length > 0
            && (given.pColumn == null
                || Arrays.binarySearch(nulls, columns.require("--p-column", given.pColumn)) < 0),
        "--null-columns %s also matches the p-values of the data themselves. Give a pattern for"
            + " those of the shuffles alone.",
        given.nullColumns);
    Shuffling.requireEnough(nulls.length, given.alpha, "Give more null columns");
    engine.note(
        "Shuffles: "
            + Wording.count(nulls.length)
            + ", in the columns "
            + columns.list(Arrays.copyOf(nulls, Math.min(3, nulls.length)))
            + " and so on.");
    Table rest = new ViewColumns(table).inputs(kept, "").view();
    PValueReader reader = PValueReader.find(rest, given);
    PermuteOptions options = reader.resolve(given);
    HypothesisTable tests =
        HypothesisTable.read(rest, options.where, new HypothesisColumns(reader));
    PValueColumn[] cells =
        Arrays.stream(nulls)
            .mapToObj(c -> PValueColumn.onScale(columns, c, reader.pValues().scale))
            .toArray(PValueColumn[]::new);
    Calibrated calibrated =
        engine.briefly(
            () ->
                ColumnsPart.calibrate(
                    cut -> read(table, tests, cells, cut),
                    tests.counts.tested(),
                    nulls.length,
                    options));
    ColumnsPart.check(options, tests::survey, engine.remarks);

    JavaRDD<RowBlock<AdjustedPart<ColumnsPart>>> adjusted =
        TestedFeatures.adjust(
            engine,
            tests.map(block -> new ColumnsPart(block.keys(), new double[0][], 1)),
            calibrated);
    Table all =
        tests.annotate(TestedFeatures.addColumns(new ResultColumns<>(), options.alpha), adjusted);
    Table results = new ViewColumns(all).inputs(all.columns().matching(c -> true), "").view();
    return new TestedFeatures(
        options,
        calibrated,
        nulls.length,
        results,
        kept.length,
        TestedFeatures.count(engine, adjusted, options.alpha),
        null,
        List.of());
  }

  private static Partitioned<Tile> read(
      Table table, HypothesisTable tests, PValueColumn[] cells, double cut) {
    Table keyed = tests.keysBeside(table);
    int key = keyed.columns().size() - 1;
    int[] read =
        IntStream.concat(
                Stream.of(cells).flatMapToInt(cell -> Arrays.stream(cell.columns())),
                IntStream.of(key))
            .filter(c -> c >= 0)
            .toArray();
    Scan<ColumnsPart, Double> scan =
        Scan.run(keyed, new int[0], read, () -> builder(key, cells, cut), ColumnsPart::leastNull);
    // Plain p-values that are read as logarithms or scores all come out above 0.1.
    Checks.require(
        cells[0].scale == PScale.P
            || tests.counts.tested() * cells.length < ENOUGH_TO_TELL
            || Collections.min(scan.tallies()) < 0.1,
        "On the scale %s no null column has a p-value below 0.1, so they seem to hold plain"
            + " p-values. Give them the scale of the data's own.",
        cells[0].scale);
    return tests
        .engine
        .parts(scan.blocks())
        .mergingLastOnDriver()
        .view(block -> new Tile(List.of(block.data), 0, 1));
  }

  private static BlockBuilder<ColumnsPart> builder(int key, PValueColumn[] cells, double cut) {
    DoubleArrayList keys = new DoubleArrayList();
    DoubleArrayList[] nulls =
        Stream.generate(DoubleArrayList::new).limit(cells.length).toArray(DoubleArrayList[]::new);
    return new BlockBuilder<>() {
      @Override
      public void add(Rows row) {
        if (Double.isNaN(row.number(key))) return;
        for (int b = 0; b < cells.length; b++) nulls[b].add(shuffled(row, cells[b]));
        keys.add(row.number(key));
      }

      @Override
      public ColumnsPart take() {
        ColumnsPart part =
            new ColumnsPart(
                keys.toDoubleArray(),
                Stream.of(nulls).map(DoubleArrayList::elements).toArray(double[][]::new),
                cut);
        keys.clear();
        Stream.of(nulls).forEach(DoubleArrayList::clear);
        return part;
      }
    };
  }

  private static double shuffled(Rows row, PValueColumn cell) {
    double key;
    try {
      key = cell.key(row);
    } catch (RowProblem invalid) {
      throw new RowProblem(
          Wording.format(
              "%s is %s, which is no p-value on the scale %s. Correct it, and give the null columns"
                  + " the scale of the data's own p-values.",
              cell.name, RowProblem.show(row.text(cell.columns()[0])), cell.scale));
    }
    if (Double.isNaN(key))
      throw new RowProblem(
          cell.name
              + " is missing. Give the test a p-value in every shuffle, or write NA for its own.");
    return key;
  }
}
