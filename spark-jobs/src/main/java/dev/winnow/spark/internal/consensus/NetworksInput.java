package dev.winnow.spark.internal.consensus;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.internal.consensus.ConsensusOptions;
import dev.winnow.core.internal.consensus.ConsensusProcedure;
import dev.winnow.core.internal.consensus.NodeRanges;
import dev.winnow.core.internal.consensus.Observations;
import dev.winnow.core.internal.consensus.PairCounts;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.engine.SparkPartitioned;
import dev.winnow.spark.internal.graph.PairBlock;
import dev.winnow.spark.internal.graph.PairColumns;
import dev.winnow.spark.internal.graph.PairTable;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.NaturalOrder;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/**
 * The edges of several networks, from one table or a file for each, counted by pair.
 *
 * @param options with the columns that were found
 * @param listed the number of rows that show an edge
 * @param counts the networks that show each pair, in ranges of nodes
 */
record NetworksInput(
    ConsensusOptions options,
    String[] nodes,
    long listed,
    JavaRDD<PairCounts> counts,
    Observations observed) {
  private static final String NETWORK_NAMES =
      "(network|subject|replicate|sample|patient|participant)(_?id)?";

  static NetworksInput read(ConsensusOptions given, Table table) {
    PairColumns layout = layout(given, table);
    ConsensusOptions options = resolve(given, table, layout);
    PairTable pairs = PairTable.read(table, layout, row -> edgeValue(options, layout.value(), row));
    List<String> origins =
        IntStream.range(0, pairs.blocks.getNumPartitions()).mapToObj(table::origin).toList();
    List<String> files = origins.stream().distinct().toList();
    int networks = layout.network() < 0 ? files.size() : pairs.networks;
    new ConsensusProcedure(options).checkSize(pairs.nodes.length, networks);
    checkHeaderAndValues(options, table, layout, pairs);

    Engine engine = table.engine();
    int[] fileOf = origins.stream().mapToInt(files::indexOf).toArray();
    SparkPartitioned<long[]> packed =
        engine.parts(
            pairs.blocks.mapPartitionsWithIndex(
                (partition, blocks) -> Pull.map(blocks, block -> pack(block, fileOf[partition])),
                true));
    LongUnaryOperator capacity = total -> engine.taskSize("shardSize", total, 250_000, 5_000_000);
    long driverEdges = engine.tuning("driverEdges", 1_000_000);
    int nodes = pairs.nodes.length;
    NodeRanges<PairCounts> ranges =
        NodeRanges.of(packed, nodes, PairCounts::low, capacity, PairCounts::new);
    JavaRDD<PairCounts> counts = engine.keep(packed.regroup(ranges).rdd());
    long shown =
        engine.step("Counting the pairs", () -> Shuffles.count(counts, part -> (long) part.size()));
    Partitioned<PairCounts> parts =
        shown <= driverEdges ? Partitioned.of(counts.collect()) : engine.parts(counts);
    pairs.release();
    Observations observed = new Observations(parts, nodes, networks, driverEdges, capacity);
    return new NetworksInput(options, pairs.nodes, pairs.pairs, counts, observed);
  }

  /** NaN for a row that shows no edge. */
  private static double edgeValue(ConsensusOptions options, int column, Rows row) {
    double value = column < 0 ? Double.POSITIVE_INFINITY : row.number(column);
    if (Double.isNaN(value))
      throw new RowProblem(
          options.valueColumn
              + " is missing, and the model has no unknown pairs. Remove the row to count it as no"
              + " edge.");
    return options.observes(value) ? value : Double.NaN;
  }

  private static void checkHeaderAndValues(
      ConsensusOptions options, Table table, PairColumns layout, PairTable pairs) {
    for (String end :
        List.of(table.columns().given(layout.source()), table.columns().given(layout.target())))
      Checks.require(
          Arrays.binarySearch(pairs.nodes, end.strip(), NaturalOrder::compare) < 0,
          "The header names the node " + end + ", so it seems to be an edge. Pass --no-header.");
    if (options.threshold != null || layout.value() < 0) return;
    if (pairs.blocks.filter(block -> Arrays.stream(block.values).anyMatch(x -> x != 1)).isEmpty())
      return;
    String warning =
        "Every row whose %s is not 0 counts as an observed edge. If these are strengths, give"
            + " --threshold.";
    table.engine().warn(Wording.format(warning, options.valueColumn));
  }

  private static PairColumns layout(ConsensusOptions options, Table table) {
    Columns columns = table.columns();
    int[] usual = columns.matching(c -> Columns.fold(columns.given(c)).matches(NETWORK_NAMES));
    int network =
        options.networkColumn != null
            ? columns.require("--network-column", options.networkColumn)
            : Arrays.stream(usual).findFirst().orElse(-1);
    if (network < 0) ConsensusProcedure.checkNetworks(table.files());
    PairColumns layout =
        PairColumns.find(
            columns, options.sourceColumn, options.targetColumn, options.valueColumn, network);
    if (network < 0) requireFileForEachNetwork(options, table, layout);
    Checks.require(
        options.threshold == null || layout.value() >= 0,
        "--threshold is given, but the edges have no values. Leave it out.");
    return layout;
  }

  private static ConsensusOptions resolve(ConsensusOptions given, Table table, PairColumns layout) {
    Columns columns = table.columns();
    ConsensusOptions found =
        given.with(
            copy -> {
              copy.networkColumn = layout.network() < 0 ? null : columns.name(layout.network());
              copy.sourceColumn = columns.name(layout.source());
              copy.targetColumn = columns.name(layout.target());
              copy.valueColumn = layout.value() < 0 ? null : columns.name(layout.value());
            });
    String networks = requireNonNullElse(found.networkColumn, "one in each file");
    String values = found.valueColumn == null ? "" : ", by the size of " + found.valueColumn;
    String edges = found.sourceColumn + " and " + found.targetColumn + values;
    table.engine().note("Networks: " + networks + ". Edges: " + edges + ".");
    return found;
  }

  /** A table that was only split into parts would give counts that mean nothing. */
  private static void requireFileForEachNetwork(
      ConsensusOptions options, Table table, PairColumns layout) {
    Columns columns = table.columns();
    Checks.require(
        !table.origin(0).matches("(.*/)?part-\\d+.*"),
        "The files are parts of one table, and not a network each. Name the column that tells the"
            + " networks apart with --network-column.");
    int[] unused =
        columns.matching(
            c ->
                c != layout.source()
                    && c != layout.target()
                    && !columns.given(c).isEmpty()
                    && (c != layout.value()
                        || table.peek(c).get(0).stream().noneMatch(Numbers::isNumber)));
    Checks.require(
        unused.length == 0 || options.valueColumn != null,
        "It is not clear what %s is. If it tells the networks apart, give --network-column; if each"
            + " file is one network, give --value-column, which may be none.",
        columns.list(unused));
  }

  private static long[] pack(PairBlock block, int file) {
    long[] packed = new long[block.sources.length];
    for (int k = 0; k < packed.length; k++) {
      int network = block.networks.length == 0 ? file : block.networks[k];
      packed[k] = PairCounts.pack(block.sources[k], block.targets[k], network);
    }
    return packed;
  }
}
