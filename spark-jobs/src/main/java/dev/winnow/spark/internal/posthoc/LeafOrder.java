package dev.winnow.spark.internal.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.posthoc.OrderCheck;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.RowRanks;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Conditions;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/**
 * The order in which tests fill leaves: by some columns, and then as in the input, unless that
 * follows the results. A column is ordered as numbers if it holds nothing else, and otherwise as
 * text, with chr2 before chr10.
 */
final class LeafOrder {
  private final int[] columns;
  private final boolean[] textual;
  private final Columns names;

  LeafOrder(Table table, int[] columns) {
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
  JavaRDD<RowBlock<double[]>> places(HypothesisTable tests, boolean mustIgnorePValues) {
    Map<Long, Long> before = new HashMap<>();
    OrderCheck trend = new OrderCheck(new double[0]);
    for (Tuple2<Long, OrderCheck> block :
        tests
            .blocks
            .map(block -> new Tuple2<>(block.id(), new OrderCheck(block.data.values[0])))
            .collect()) {
      before.put(block._1(), trend.tests());
      trend.append(block._2());
    }
    if (columns.length == 0) {
      if (mustIgnorePValues) trend.check(tests.engine::warn);
      return asInInput(tests, tests.engine.share(before));
    }
    boolean scatterTies = trend.isSuspect();
    boolean[] text = textual;
    BlockPlaces rows = tests.places();
    String[] titles = Arrays.stream(columns).mapToObj(names::name).toArray(String[]::new);
    JavaRDD<RowBlock<KeyColumns>> keys =
        tests.blocks.map(
            block -> block.with(sortKeys(block, text, rows.firstRow(block), scatterTies)));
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
              + Wording.count(missing, "test")
              + " without a value in "
              + titles[c]
              + ". Fill it in, or leave them out with --where \"`"
              + titles[c]
              + "` IS NOT NULL\".");
    }
    return RowRanks.of(tests.engine, keys, tests.tested);
  }

  /** A first column that marks the tests, the columns of the order, and the row's number. */
  private static KeyColumns sortKeys(
      RowBlock<HypothesisBlock> block, boolean[] textual, long firstRow, boolean scatterTies) {
    double[][] keys = new double[textual.length + 2][];
    keys[0] = Arrays.stream(block.data.values[0]).map(key -> Double.isNaN(key) ? key : 0).toArray();
    for (int c = 0, groups = 0, numbers = 1; c < textual.length; c++)
      keys[c + 1] =
          textual[c]
              ? Arrays.stream(block.data.groups[groups++]).asDoubleStream().toArray()
              : Arrays.stream(block.data.values[numbers++]).map(value -> value + 0.0).toArray();
    // Reversing the bits scatters rows that lie together, and keeps them distinct.
    keys[keys.length - 1] =
        LongStream.range(firstRow, firstRow + block.rows())
            .map(row -> scatterTies ? Long.reverse(row) >>> 12 : row)
            .asDoubleStream()
            .toArray();
    return new KeyColumns(new int[0], keys);
  }

  private static JavaRDD<RowBlock<double[]>> asInInput(
      HypothesisTable tests, Broadcast<Map<Long, Long>> shared) {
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
}
