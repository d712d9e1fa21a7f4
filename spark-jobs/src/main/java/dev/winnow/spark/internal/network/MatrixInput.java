package dev.winnow.spark.internal.network;

import dev.winnow.core.internal.network.NetworkOptions;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.graph.PairBlock;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.NaturalOrder;
import dev.winnow.spark.internal.table.NumberTable;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple3;

/** Reads the values of pairs from a square matrix. */
final class MatrixInput {
  private MatrixInput() {}

  /** {@code skipped} is 1 if the first column holds names. */
  static PairInput read(Table table, int skipped, NetworkOptions options) {
    Columns columns = table.columns();
    // Blank cells at the edge of a triangle can make a row or column vanish.
    List<String> first = table.peek(0).get(0);
    Checks.require(
        skipped == 0
            ? !NumberTable.countsRows(first)
            : first.stream().noneMatch(ColumnNames::isFraction),
        "The matrix lacks a %s. If it is a triangle, write NA in its blank cells.",
        skipped == 0 ? "column" : "row");
    int[] read = IntStream.range(skipped, columns.size()).toArray();
    String[] header = new String[read.length];
    for (int c = 0; c < read.length; c++)
      header[c] = columns.isNumbered() ? String.valueOf(c + 1) : columns.given(read[c]).strip();
    NumberTable.requireDistinct(header, "column");
    NumberTable numbers = NumberTable.read(table, skipped - 1, read, (row, column, value) -> {});
    String[] rowNames =
        skipped == 0 ? header : NumberTable.requireDistinct(numbers.rowNames(), "row");
    boolean byName = new HashSet<>(List.of(header)).containsAll(List.of(rowNames));
    if (!byName && !columns.isNumbered()) requireSameOrder(rowNames, header, table.engine());
    table.engine().note("A square matrix of " + Wording.count(read.length, "node") + ".");
    String[] nodes = Stream.of(rowNames).sorted(NaturalOrder::compare).toArray(String[]::new);
    Broadcast<int[]> sources = table.engine().share(nodeNumbers(rowNames, nodes));
    Broadcast<int[]> targets = table.engine().share(nodeNumbers(byName ? header : rowNames, nodes));
    BlockPlaces places = numbers.scan.places();
    JavaRDD<PairBlock> blocks =
        numbers
            .scan
            .blocks()
            .map(
                block ->
                    flatten(
                        block.data.rows,
                        (int) places.firstRow(block),
                        sources.value(),
                        targets.value()));
    requireValid(blocks, nodes, options);
    return new PairInput(options, nodes, blocks, numbers.scan::release);
  }

  private static int[] nodeNumbers(String[] names, String[] nodes) {
    return Stream.of(names)
        .mapToInt(name -> Arrays.binarySearch(nodes, name, NaturalOrder::compare))
        .toArray();
  }

  /** The diagonal may hold anything, and only once the rows are named is it known where that is. */
  private static void requireValid(
      JavaRDD<PairBlock> blocks, String[] nodes, NetworkOptions options) {
    for (Tuple3<Integer, Integer, Double> bad :
        blocks.flatMap(block -> firstInvalid(block, options)).collect())
      throw Checks.invalid(
          "The value in row %s and column %s is %s",
          nodes[bad._1()], nodes[bad._2()], options.problemWith(bad._3()));
  }

  private static Iterator<Tuple3<Integer, Integer, Double>> firstInvalid(
      PairBlock block, NetworkOptions options) {
    for (int k = 0; k < block.values.length; k++) {
      if (block.sources[k] != block.targets[k] && options.problemWith(block.values[k]) != null)
        return List.of(new Tuple3<>(block.sources[k], block.targets[k], block.values[k]))
            .iterator();
    }
    return Collections.emptyIterator();
  }

  /**
   * R changes the names of columns and not of rows, so the two may differ; but none may be out of
   * place.
   */
  private static void requireSameOrder(String[] rows, String[] header, Engine engine) {
    Set<String> known = new HashSet<>(List.of(header));
    for (int i = 0; i < rows.length; i++)
      Checks.require(
          rows[i].equals(header[i]) || !known.contains(rows[i]),
          "The rows and columns have different names and orders: row %s is %s, and that column is"
              + " %s. Name them alike.",
          i + 1,
          rows[i],
          header[i]);
    engine.warn(
        "The rows and columns have different names. They are taken to be in the same order, with"
            + " the names of the rows.");
  }

  private static PairBlock flatten(double[][] rows, int firstRow, int[] sources, int[] targets) {
    int width = targets.length;
    PairBlock block = new PairBlock(rows.length * width);
    for (int r = 0; r < rows.length; r++) {
      Arrays.fill(block.sources, r * width, (r + 1) * width, sources[firstRow + r]);
      System.arraycopy(targets, 0, block.targets, r * width, width);
      System.arraycopy(rows[r], 0, block.values, r * width, width);
    }
    return block;
  }
}
