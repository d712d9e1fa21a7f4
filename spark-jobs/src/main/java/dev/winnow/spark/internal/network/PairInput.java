package dev.winnow.spark.internal.network;

import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.blockmodel.Strip.StripBuilder;
import dev.winnow.core.internal.network.NetworkOptions;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.graph.PairBlock;
import dev.winnow.spark.internal.graph.PairColumns;
import dev.winnow.spark.internal.graph.PairTable;
import dev.winnow.spark.internal.graph.SparkWorkers;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.NumberTable;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * The values of pairs, from a table with a row for each or from a square matrix.
 *
 * @param options with the columns that were found
 * @param release frees what was cached, once the blocks have been used
 */
record PairInput(
    NetworkOptions options, String[] nodes, JavaRDD<PairBlock> blocks, Runnable release) {
  static PairInput read(Table table, NetworkOptions options) {
    Columns columns = table.columns();
    boolean named =
        options.sourceColumn != null || options.targetColumn != null || options.valueColumn != null;
    // Nodes of a matrix may be called node1 and node2, so a square shape decides.
    if (named
        || (columns.size() <= 3 && !isThreeByThree(table))
        || (columns.find("source") >= 0 && columns.find("target") >= 0))
      return pairs(table, options);
    long rows = NumberTable.countRows(table);
    if (rows == columns.size() || rows == columns.size() - 1)
      return MatrixInput.read(table, columns.size() - (int) rows, options);
    Checks.require(
        PairColumns.isNamed(columns),
        "The input has %s and %s columns, so it is no square matrix. For a table of pairs give"
            + " --source-column, --target-column and --value-column; for samples by variables use"
            + " ggm.",
        Wording.count(rows, "row"),
        columns.size());
    return pairs(table, options);
  }

  /** Fractions in the first column are no names of nodes. */
  private static boolean isThreeByThree(Table table) {
    if (table.columns().size() < 3 || PairColumns.isNamed(table.columns())) return false;
    List<String> first = table.peek(0).get(0);
    return first.size() == 3 && first.stream().anyMatch(ColumnNames::isFraction);
  }

  private static PairInput pairs(Table table, NetworkOptions options) {
    Columns columns = table.columns();
    PairColumns layout =
        PairColumns.find(
            columns, options.sourceColumn, options.targetColumn, options.valueColumn, -1);
    Checks.require(
        layout.value() >= 0, "The pairs have no values. Give a table of source, target and value.");
    String title = columns.name(layout.value());
    NetworkOptions found =
        options.with(
            copy -> {
              copy.sourceColumn = columns.name(layout.source());
              copy.targetColumn = columns.name(layout.target());
              copy.valueColumn = title;
            });
    String ends = found.sourceColumn + " and " + found.targetColumn;
    String note = "Pairs: %s. Values: %s, on the scale %s.";
    table.engine().note(Wording.format(note, ends, title, options.valueScale));
    PairTable pairs =
        PairTable.read(table, layout, row -> checked(options, title, row.number(layout.value())));
    return new PairInput(found, pairs.nodes, pairs.blocks, pairs::release);
  }

  private static double checked(NetworkOptions options, String column, double value) {
    String problem = options.problemWith(value);
    if (problem != null) throw new RowProblem(column + " is " + problem);
    return value;
  }

  /** Sends each pair to the strips of both its ends. */
  JavaRDD<Strip> strips(Engine engine) {
    boolean directed = options.directed;
    double rounding = options.rounding();
    int count = nodes.length;
    int height = SparkWorkers.stripHeight(engine, count);
    int strips = (count - 1) / height + 1;
    return Shuffles.onePerPartition(
        Shuffles.deliver(blocks.flatMapToPair(block -> divide(block, height, strips)), strips),
        (strip, parts) -> {
          StripBuilder builder =
              new StripBuilder(
                  strip * height,
                  Math.min(height, count - strip * height),
                  count,
                  directed,
                  rounding);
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
    PairBlock[] parts = Arrays.stream(sizes).mapToObj(PairBlock::new).toArray(PairBlock[]::new);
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
