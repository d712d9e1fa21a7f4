package dev.winnow.spark.internal.consensus;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.internal.consensus.ConsensusOptions;
import dev.winnow.core.internal.consensus.ConsensusProcedure;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.graph.PairColumns;
import dev.winnow.spark.internal.graph.PairTable;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.NaturalOrder;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;

/** Reads networks from a list of edges: one table, or a file for each. */
final class EdgeLists {
  private EdgeLists() {}

  /** {@code network} is the column that tells the networks apart, or −1. */
  static Edges read(ConsensusOptions given, Table table, int network) {
    PairColumns layout = layout(given, table, network);
    ConsensusOptions options = resolve(given, table, layout);
    PairTable pairs = PairTable.read(table, layout, row -> edgeValue(options, layout.value(), row));
    int networks = network < 0 ? table.files() : pairs.networks;
    new ConsensusProcedure(options).checkSize(pairs.nodes.length, networks);
    for (int end : new int[] {layout.source(), layout.target()}) {
      String name = table.columns().given(end);
      Checks.require(
          Arrays.binarySearch(pairs.nodes, name.strip(), NaturalOrder::compare) < 0,
          "The header names the node " + name + ", so it seems to be an edge. Pass --no-header.");
    }
    return new Edges(
        options,
        pairs.nodes,
        networks,
        pairs.pairs,
        pairs.blocks,
        layout.value() < 0 ? null : "row whose " + options.valueColumn,
        pairs::release);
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

  private static PairColumns layout(ConsensusOptions options, Table table, int network) {
    Columns columns = table.columns();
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
}
