package dev.winnow.spark.internal.consensus;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.internal.consensus.ConsensusOptions;
import dev.winnow.core.internal.consensus.ConsensusProcedure;
import dev.winnow.core.internal.consensus.NodeRanges;
import dev.winnow.core.internal.consensus.Observations;
import dev.winnow.core.internal.consensus.PairCounts;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.engine.SparkPartitioned;
import dev.winnow.spark.internal.graph.PairBlock;
import dev.winnow.spark.internal.graph.PairTable;
import dev.winnow.spark.internal.graph.PairTable.PairColumns;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.NaturalOrder;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** The edges of several networks, from one table or a file for each, counted by pair. */
final class NetworksInput {
  final PairTable pairs;
  final int networks;
  final Observations observed;
  final JavaRDD<PairCounts> counts;
  private final ConsensusOptions spec;

  NetworksInput(ConsensusOptions spec, Table table) {
    this.spec = spec;
    Engine engine = table.engine();
    PairColumns layout = layout(table);

    String title = spec.valueColumn;
    pairs =
        new PairTable(
            table,
            layout,
            row -> {
              double value =
                  layout.value() < 0 ? Double.POSITIVE_INFINITY : row.number(layout.value());
              if (Double.isNaN(value))
                throw new RowProblem(
                    title
                        + " is missing, and the model has no unknown pairs. Remove the row to count"
                        + " it as no edge.");
              return spec.observes(value) ? value : Double.NaN;
            });
    List<String> origins =
        IntStream.range(0, pairs.blocks.getNumPartitions()).mapToObj(table::origin).toList();
    List<String> files = origins.stream().distinct().toList();
    networks = layout.network() < 0 ? files.size() : pairs.networks.length;
    new ConsensusProcedure(spec).checkSize(pairs.nodes.length, networks);
    for (String end :
        List.of(table.columns().given(layout.source()), table.columns().given(layout.target())))
      Checks.require(
          Arrays.binarySearch(pairs.nodes, end.strip(), NaturalOrder::compare) < 0,
          "The header names the node " + end + ", so it seems to be an edge. Pass --no-header.");
    if (spec.threshold == null
        && layout.value() >= 0
        && !pairs
            .blocks
            .filter(block -> Arrays.stream(block.values).anyMatch(value -> value != 1))
            .isEmpty())
      engine.warn(
          "Every row whose "
              + title
              + " is not 0 counts as an observed edge. If these are strengths, give --threshold.");
    int[] fileOf = origins.stream().mapToInt(files::indexOf).toArray();

    SparkPartitioned<long[]> packed =
        engine.parts(
            pairs.blocks.mapPartitionsWithIndex(
                (partition, blocks) ->
                    Pull.iterator(
                        () -> blocks.hasNext() ? pack(blocks.next(), fileOf[partition]) : null),
                true));
    LongUnaryOperator capacity = total -> engine.taskSize("shardSize", total, 250_000, 5_000_000);
    long driverEdges = engine.tuning("driverEdges", 1_000_000);
    int nodes = pairs.nodes.length;
    counts =
        engine.keep(
            packed
                .regroup(NodeRanges.of(packed, nodes, PairCounts::low, capacity, PairCounts::new))
                .rdd());
    long shown =
        engine.step(
            "Counting the pairs", () -> counts.map(part -> (long) part.size()).fold(0L, Long::sum));
    observed =
        new Observations(
            shown <= driverEdges ? Partitioned.of(counts.collect()) : engine.parts(counts),
            nodes,
            networks,
            driverEdges,
            capacity);
    pairs.release();
  }

  private PairColumns layout(Table table) {
    Columns columns = table.columns();
    int network =
        spec.networkColumn != null
            ? columns.require("--network-column", spec.networkColumn)
            : Arrays.stream(
                    columns.matching(
                        c ->
                            Columns.fold(columns.given(c))
                                .matches(
                                    "(network|subject|replicate|sample|patient|participant)(_?id)?")))
                .findFirst()
                .orElse(-1);
    if (network < 0) ConsensusProcedure.checkNetworks(table.files());
    PairColumns layout =
        PairColumns.find(columns, spec.sourceColumn, spec.targetColumn, spec.valueColumn, network);
    if (network < 0) requireFileForEachNetwork(table, layout);
    Checks.require(
        spec.threshold == null || layout.value() >= 0,
        "--threshold is given, but the edges have no values. Leave it out.");
    spec.networkColumn = network < 0 ? null : columns.name(network);
    spec.sourceColumn = columns.name(layout.source());
    spec.targetColumn = columns.name(layout.target());
    spec.valueColumn = layout.value() < 0 ? null : columns.name(layout.value());
    table
        .engine()
        .note(
            "Networks: "
                + requireNonNullElse(spec.networkColumn, "one in each file")
                + ". Edges: "
                + spec.sourceColumn
                + " and "
                + spec.targetColumn
                + (spec.valueColumn == null ? "." : ", by the size of " + spec.valueColumn + "."));
    return layout;
  }

  /** A table that was only split into parts would give counts that mean nothing. */
  private void requireFileForEachNetwork(Table table, PairColumns layout) {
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
        unused.length == 0 || spec.valueColumn != null,
        "It is not clear what "
            + columns.list(unused)
            + " is. If it tells the networks apart, give --network-column; if each file is one"
            + " network, give --value-column, which may be none.");
  }

  private static long[] pack(PairBlock block, int file) {
    long[] packed = new long[block.sources.length];
    for (int k = 0; k < packed.length; k++)
      packed[k] =
          PairCounts.pack(
              block.sources[k],
              block.targets[k],
              block.networks.length == 0 ? file : block.networks[k]);
    return packed;
  }
}
