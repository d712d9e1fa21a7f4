package dev.winnow.spark.posthoc.internal;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.Checks;
import dev.winnow.core.internal.Names;
import dev.winnow.spark.internal.Engine;
import dev.winnow.spark.internal.ranking.Parcel;
import dev.winnow.spark.internal.ranking.RowRanks;
import dev.winnow.spark.internal.tests.TestBlock;
import dev.winnow.spark.internal.tests.Tests;
import dev.winnow.spark.io.internal.Block;
import dev.winnow.spark.io.internal.Columns;
import dev.winnow.spark.io.internal.Conditions;
import dev.winnow.spark.io.internal.Scan;
import dev.winnow.spark.io.internal.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/**
 * The order in which tests fill leaves: by some columns, and then as in the input. A column is
 * ordered as numbers if it holds nothing else, and otherwise as text, with chr2 before chr10.
 */
final class TestOrder {
  private final int[] columns;
  private final boolean[] textual;
  private final Columns names;

  TestOrder(Table table, int[] columns) {
    this.columns = columns;
    names = table.columns();
    textual = Conditions.holdText(table, columns);
  }

  private IntStream columns(boolean text) {
    return IntStream.range(0, columns.length).filter(c -> textual[c] == text).map(c -> columns[c]);
  }

  /** What must be read after the p-value. */
  List<Integer> numbers() {
    return columns(false).boxed().toList();
  }

  List<int[]> groupings() {
    return columns(true).mapToObj(column -> new int[] {column}).toList();
  }

  /** For each test, the number of tests before it. */
  JavaRDD<Block<double[]>> places(Tests tests, boolean mustIgnorePValues) {
    if (columns.length == 0) return asInInput(tests, mustIgnorePValues);
    boolean[] text = textual;
    Scan.Places rows = tests.places();
    String[] titles = Arrays.stream(columns).mapToObj(names::name).toArray(String[]::new);
    JavaRDD<Block<Parcel>> keys =
        tests.blocks.map(block -> block.with(sortKeys(block, text, rows.firstRow(block))));
    for (int c = 0; c < columns.length; c++) {
      int column = c + 1;
      long missing =
          keys.map(
                  block ->
                      IntStream.range(0, block.rows())
                          .filter(
                              row ->
                                  !Double.isNaN(block.data.columns[0][row])
                                      && Double.isNaN(block.data.columns[column][row]))
                          .count())
              .fold(0L, Long::sum);
      Checks.require(
          missing == 0,
          "--order-by cannot place "
              + Names.count(missing, "test")
              + " without a value in "
              + titles[c]
              + ". Fill it in, or leave them out with --where \"`"
              + titles[c]
              + "` IS NOT NULL\".");
    }
    return RowRanks.of(tests.engine, keys, tests.tested);
  }

  /** A first column that marks the tests, the columns of the order, and the row's number. */
  private static Parcel sortKeys(Block<TestBlock> block, boolean[] textual, long firstRow) {
    double[][] keys = new double[textual.length + 2][];
    keys[0] = Arrays.stream(block.data.values[0]).map(key -> Double.isNaN(key) ? key : 0).toArray();
    for (int c = 0, groups = 0, numbers = 1; c < textual.length; c++)
      keys[c + 1] =
          textual[c]
              ? Arrays.stream(block.data.groups[groups++]).asDoubleStream().toArray()
              : Arrays.stream(block.data.values[numbers++]).map(value -> value + 0.0).toArray();
    keys[keys.length - 1] =
        LongStream.range(firstRow, firstRow + block.rows()).asDoubleStream().toArray();
    return new Parcel(new int[0], keys);
  }

  private static JavaRDD<Block<double[]>> asInInput(Tests tests, boolean mustIgnorePValues) {
    HashMap<Long, Long> before = new HashMap<>();
    long[] totals = new long[3];
    for (Tuple2<Long, long[]> block :
        tests
            .blocks
            .map(block -> new Tuple2<>(block.id(), steps(block.data.values[0])))
            .collect()) {
      before.put(block._1(), totals[0]);
      Arrays.setAll(totals, i -> totals[i] + block._2()[i]);
    }
    if (mustIgnorePValues) checkUnsorted(tests.engine, totals[1], totals[2]);
    Broadcast<HashMap<Long, Long>> shared = tests.engine.share(before);
    return tests.blocks.map(
        block -> {
          double[] places = new double[block.rows()];
          long next = requireNonNull(shared.value().get(block.id()));
          for (int row = 0; row < places.length; row++) {
            if (block.data.isTest(row)) places[row] = (double) next++;
          }
          return block.with(places);
        });
  }

  /** The tests, and how often the p-value rises and falls from one to the next. */
  private static long[] steps(double[] keys) {
    long[] counts = new long[3];
    double last = Double.NaN;
    for (double key : keys) {
      if (Double.isNaN(key)) continue;
      counts[0]++;
      counts[1] += key > last ? 1 : 0;
      counts[2] += key < last ? 1 : 0;
      last = key;
    }
    return counts;
  }

  private static void checkUnsorted(Engine engine, long rises, long falls) {
    long steps = rises + falls;
    String remedy =
        " Leaves must be fixed without seeing the p-values: give --order-by with the tests'"
            + " positions.";
    Checks.require(
        steps < 12 || Math.min(rises, falls) > 0.02 * steps,
        "The input is sorted by p-value." + remedy);
    if (Math.abs(rises - falls) > Math.max(0.2 * steps, 3 * Math.sqrt((double) steps)))
      engine.warn(
          "The input seems partly sorted by p-value, which would void the guarantee." + remedy);
  }
}
