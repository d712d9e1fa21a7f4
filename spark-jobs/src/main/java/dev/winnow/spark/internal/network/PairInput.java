package dev.winnow.spark.internal.network;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.blockmodel.Strip.StripBuilder;
import dev.winnow.core.internal.network.NetworkOptions;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.graph.PairBlock;
import dev.winnow.spark.internal.graph.PairTable;
import dev.winnow.spark.internal.graph.PairTable.PairColumns;
import dev.winnow.spark.internal.graph.SparkWorkers;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.NaturalOrder;
import dev.winnow.spark.internal.table.NumberTable;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/**
 * The values of pairs, from a table with a row for each or from a square matrix.
 *
 * @param release frees what was cached, once the blocks have been used
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record PairInput(String[] nodes, JavaRDD<PairBlock> blocks, Runnable release) {
  static PairInput read(Table table, NetworkOptions spec, NetworkOptions options) {
    Columns columns = table.columns();
    boolean named =
        spec.sourceColumn != null || spec.targetColumn != null || spec.valueColumn != null;
    // Nodes of a matrix may be called node1 and node2, so a square shape decides.
    if (named
        || columns.size() <= 3
        || (columns.find("source") >= 0 && columns.find("target") >= 0))
      return pairs(table, spec, options);
    long rows = NumberTable.countRows(table);
    if (rows == columns.size() || rows == columns.size() - 1)
      return matrix(table, columns.size() - (int) rows, options);
    Checks.require(
        PairColumns.isNamed(columns),
        "The input has "
            + Wording.count(rows, "row")
            + " and "
            + columns.size()
            + " columns, so it is no square matrix. For a table of pairs give --source-column,"
            + " --target-column and --value-column; for samples by variables use ggm.");
    return pairs(table, spec, options);
  }

  private static PairInput pairs(Table table, NetworkOptions spec, NetworkOptions options) {
    Columns columns = table.columns();
    PairColumns layout =
        PairColumns.find(columns, spec.sourceColumn, spec.targetColumn, spec.valueColumn, -1);
    Checks.require(
        layout.value() >= 0, "The pairs have no values. Give a table of source, target and value.");
    String title = columns.name(layout.value());
    spec.sourceColumn = columns.name(layout.source());
    spec.targetColumn = columns.name(layout.target());
    spec.valueColumn = title;
    table
        .engine()
        .note(
            "Pairs: "
                + spec.sourceColumn
                + " and "
                + spec.targetColumn
                + ". Values: "
                + title
                + ", on the scale "
                + spec.valueScale
                + ".");
    PairTable pairs =
        new PairTable(table, layout, row -> checked(options, title, row.number(layout.value())));
    return new PairInput(pairs.nodes, pairs.blocks, pairs::release);
  }

  private static double checked(NetworkOptions options, String column, double value) {
    String problem = options.problemWith(value);
    if (problem != null) throw new RowProblem(column + " is " + problem);
    return value;
  }

  /** {@code skipped} is 1 if the first column holds names. */
  private static PairInput matrix(Table table, int skipped, NetworkOptions options) {
    Columns columns = table.columns();
    // Blank cells at the edge of a triangle can make a row or column vanish.
    List<String> first = table.peek(0).get(0);
    Checks.require(
        skipped == 0
            ? !NumberTable.countsRows(first)
            : first.stream().noneMatch(ColumnNames::isFraction),
        "The matrix lacks a "
            + (skipped == 0 ? "column" : "row")
            + ". If it is a triangle, write NA in its blank cells.");
    int[] read = IntStream.range(skipped, columns.size()).toArray();
    String[] header =
        NumberTable.requireDistinct(
            Arrays.stream(read)
                .mapToObj(
                    c ->
                        columns.isNumbered()
                            ? String.valueOf(c + 1 - skipped)
                            : columns.given(c).strip())
                .toArray(String[]::new),
            "column");
    NumberTable numbers = new NumberTable(table, skipped - 1, read, (row, column, value) -> {});
    String[] rowNames =
        skipped == 0 ? header : NumberTable.requireDistinct(numbers.rowNames(), "row");
    boolean byName = new HashSet<>(List.of(header)).containsAll(List.of(rowNames));
    if (!byName && !columns.isNumbered()) requireSameOrder(rowNames, header, table.engine());
    table.engine().note("A square matrix of " + Wording.count(read.length, "node") + ".");
    String[] nodes = Stream.of(rowNames).sorted(NaturalOrder::compare).toArray(String[]::new);
    Broadcast<int[][]> places =
        table
            .engine()
            .share(
                Stream.of(rowNames, byName ? header : rowNames)
                    .map(
                        names ->
                            Stream.of(names)
                                .mapToInt(
                                    name -> Arrays.binarySearch(nodes, name, NaturalOrder::compare))
                                .toArray())
                    .toArray(int[][]::new));
    BlockPlaces rows = numbers.scan.places();
    JavaRDD<PairBlock> blocks =
        numbers
            .scan
            .blocks()
            .map(block -> flatten(block.data.rows, (int) rows.firstRow(block), places.value()));
    // The diagonal may hold anything, and only here is it known where that is.
    blocks
        .flatMap(
            block ->
                IntStream.range(0, block.values.length)
                    .filter(
                        k ->
                            block.sources[k] != block.targets[k]
                                && options.problemWith(block.values[k]) != null)
                    .limit(1)
                    .mapToObj(
                        k -> new double[] {block.sources[k], block.targets[k], block.values[k]})
                    .iterator())
        .collect()
        .stream()
        .findFirst()
        .ifPresent(
            bad -> {
              throw new InvalidInputException(
                  "The value in row "
                      + nodes[(int) bad[0]]
                      + " and column "
                      + nodes[(int) bad[1]]
                      + " is "
                      + options.problemWith(bad[2]));
            });
    return new PairInput(nodes, blocks, numbers.scan::release);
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
          "The rows and columns have different names and orders: row "
              + (i + 1)
              + " is "
              + rows[i]
              + ", and that column is "
              + header[i]
              + ". Name them alike.");
    engine.warn(
        "The rows and columns have different names. They are taken to be in the same order, with"
            + " the names of the rows.");
  }

  private static PairBlock flatten(double[][] rows, int firstRow, int[][] places) {
    int width = places[1].length;
    PairBlock block =
        new PairBlock(
            new int[rows.length * width],
            new int[rows.length * width],
            new int[0],
            new double[rows.length * width]);
    for (int r = 0; r < rows.length; r++) {
      Arrays.fill(block.sources, r * width, (r + 1) * width, places[0][firstRow + r]);
      System.arraycopy(places[1], 0, block.targets, r * width, width);
      System.arraycopy(rows[r], 0, block.values, r * width, width);
    }
    return block;
  }

  /** Sends each pair to the strips of both its ends. */
  JavaRDD<Strip> strips(Engine engine, boolean directed) {
    int count = nodes.length;
    int height = SparkWorkers.stripHeight(engine, count);
    int strips = (count - 1) / height + 1;
    return Shuffles.onePerPartition(
        Shuffles.deliver(blocks.flatMapToPair(block -> divide(block, height, strips)), strips),
        (strip, parts) -> {
          StripBuilder builder =
              new StripBuilder(
                  strip * height, Math.min(height, count - strip * height), count, directed);
          parts.forEachRemaining(
              part -> {
                for (int k = 0; k < part.values.length; k++)
                  builder.add(part.sources[k], part.targets[k], part.values[k]);
              });
          return builder.build();
        });
  }

  private static Iterator<Tuple2<Integer, PairBlock>> divide(
      PairBlock block, int height, int strips) {
    int[] sizes = new int[strips];
    for (int k = 0; k < block.values.length; k++) {
      sizes[block.sources[k] / height]++;
      if (block.targets[k] / height != block.sources[k] / height)
        sizes[block.targets[k] / height]++;
    }
    PairBlock[] parts =
        Arrays.stream(sizes)
            .mapToObj(
                size -> new PairBlock(new int[size], new int[size], new int[0], new double[size]))
            .toArray(PairBlock[]::new);
    int[] next = new int[strips];
    for (int k = 0; k < block.values.length; k++) {
      int one = block.sources[k] / height;
      int other = block.targets[k] / height;
      copy(block, k, parts[one], next[one]++);
      if (other != one) copy(block, k, parts[other], next[other]++);
    }
    return IntStream.range(0, strips)
        .filter(s -> sizes[s] > 0)
        .mapToObj(s -> new Tuple2<>(s, parts[s]))
        .iterator();
  }

  private static void copy(PairBlock from, int k, PairBlock to, int at) {
    to.sources[at] = from.sources[k];
    to.targets[at] = from.targets[k];
    to.values[at] = from.values[k];
  }
}
