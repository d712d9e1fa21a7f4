package dev.winnow.spark.consensus.internal;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.consensus.GraphStatistics;
import dev.winnow.core.consensus.internal.BlockNoise;
import dev.winnow.core.consensus.internal.ConsensusProcedure;
import dev.winnow.core.consensus.internal.EdgeChoice;
import dev.winnow.core.consensus.internal.Noise;
import dev.winnow.core.consensus.internal.PairCounts;
import dev.winnow.core.internal.Checks;
import dev.winnow.core.internal.Names;
import dev.winnow.spark.internal.Engine;
import dev.winnow.spark.internal.Json;
import dev.winnow.spark.internal.NaturalOrder;
import dev.winnow.spark.internal.Outcome;
import dev.winnow.spark.internal.Pull;
import dev.winnow.spark.internal.graphs.GraphMl;
import dev.winnow.spark.internal.graphs.NodeTable;
import dev.winnow.spark.internal.graphs.PairBlock;
import dev.winnow.spark.internal.graphs.PairTable;
import dev.winnow.spark.io.internal.Columns;
import dev.winnow.spark.io.internal.FrameTable;
import dev.winnow.spark.io.internal.Numbers;
import dev.winnow.spark.io.internal.RowProblem;
import dev.winnow.spark.io.internal.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import scala.Tuple2;

/**
 * One run of {@code consensus}: count the networks that show each pair, fit the noise, and choose
 * the edges.
 */
final class ConsensusRun {
  private final ConsensusSpec spec;
  private final Engine engine;
  private final ConsensusProcedure procedure;
  private final PairTable pairs;
  private final int networks;
  private final SparkObservations observed;

  ConsensusRun(ConsensusSpec spec, Table table) {
    this.spec = spec;
    engine = table.engine();
    procedure = spec.procedure();
    PairTable.Layout layout = layout(table);
    double threshold = requireNonNullElse(spec.threshold, 0.0);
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
              return Math.abs(value) > threshold ? value : Double.NaN;
            });
    List<String> origins =
        IntStream.range(0, pairs.blocks.getNumPartitions()).mapToObj(table::origin).toList();
    List<String> files = origins.stream().distinct().toList();
    networks = layout.network() < 0 ? files.size() : pairs.networks.length;
    procedure.checkSize(pairs.nodes.length, networks);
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
    observed =
        new SparkObservations(
            engine,
            pairs.blocks.mapPartitionsWithIndex(
                (partition, blocks) ->
                    Pull.iterator(
                        () -> blocks.hasNext() ? pack(blocks.next(), fileOf[partition]) : null),
                true),
            pairs.nodes.length);
    pairs.release();
  }

  private PairTable.Layout layout(Table table) {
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
    PairTable.Layout layout =
        PairTable.Layout.find(
            columns, spec.sourceColumn, spec.targetColumn, spec.valueColumn, network);
    if (network < 0) requireFileForEachNetwork(table, layout);
    Checks.require(
        spec.threshold == null || layout.value() >= 0,
        "--threshold is given, but the edges have no values. Leave it out.");
    spec.networkColumn = network < 0 ? null : columns.name(network);
    spec.sourceColumn = columns.name(layout.source());
    spec.targetColumn = columns.name(layout.target());
    spec.valueColumn = layout.value() < 0 ? null : columns.name(layout.value());
    engine.note(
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
  private void requireFileForEachNetwork(Table table, PairTable.Layout layout) {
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

  Outcome run() {
    ConsensusProcedure.Estimate estimate =
        engine.step("Fitting", () -> procedure.fit(observed, pairs.nodes.length, networks));
    estimate.warnings().forEach(engine::warn);
    double[] byCount = estimate.model().pairsByCount()[0];
    if (pairs.pairs
        > 2.5
            * IntStream.range(0, byCount.length).mapToDouble(count -> count * byCount[count]).sum())
      engine.warn(
          "Most edges are listed several times in one network, and count once. Check that"
              + " --network-column tells all networks apart.");
    Outcome outcome = new Outcome(engine, "consensus", spec, procedure.guarantee());
    GraphMl graph =
        new GraphMl(
            NodeTable.of(engine, pairs.nodes, estimate.model().labels, estimate.certainties()),
            edges(estimate, false),
            false);
    outcome.tables.put("edges", spec.allPairs ? edges(estimate, true) : graph.edges());
    outcome.tables.put("nodes", graph.nodes());
    outcome.attach(GraphMl.class, graph);
    outcome.drawings.add(
        report -> {
          ConsensusReport.draw(report, observed.parts, estimate, networks);
          report.top("Edges that most networks show", graph.edges(), row -> -row.number(2));
        });
    outcome.files.put("model.json", Json.stored("consensus", model(estimate.model())));
    summarize(outcome, estimate);
    return outcome;
  }

  private Table edges(ConsensusProcedure.Estimate estimate, boolean all) {
    List<StructField> fields =
        new ArrayList<>(
            List.of(
                Table.field("source", DataTypes.StringType),
                Table.field("target", DataTypes.StringType),
                Table.field("count", DataTypes.LongType),
                Table.field("probability", DataTypes.DoubleType)));

    if (all) fields.add(Table.field("rejected", DataTypes.BooleanType));
    Broadcast<String[]> names = engine.share(pairs.nodes);
    Broadcast<EdgeChoice> choice = engine.share(estimate.choice());
    return FrameTable.of(
        engine,
        fields,
        observed
            .parts
            .flatMap(
                part ->
                    IntStream.range(part.first, part.end)
                        .mapToObj(node -> new Tuple2<>(part, node))
                        .iterator())
            .flatMap(row -> rows(row._1(), row._2(), choice.value(), names.value(), all)));
  }

  private static Iterator<Object[]> rows(
      PairCounts part, int node, EdgeChoice choice, String[] names, boolean all) {
    List<Object[]> rows = new ArrayList<>();
    PairCounts.Visitor visitor =
        (low, high, count) -> {
          boolean taken = choice.takes(low, high, count);
          if (taken || all)
            rows.add(
                new Object[] {
                  names[low], names[high], (long) count, choice.probability(low, high, count), taken
                });
        };
    if (all)
      IntStream.range(node + 1, names.length)
          .forEach(high -> visitor.visit(node, high, part.count(node, high)));
    else part.forEach(node, node + 1, visitor);
    return rows.iterator();
  }

  private Map<String, Object> model(BlockNoise model) {
    List<Map<String, Object>> cells = new ArrayList<>();
    for (int from = 0; from < model.cells.blocks; from++) {
      for (int to = from; to < model.cells.blocks; to++) {
        Noise noise = model.between(from, to);
        cells.add(
            Json.fields(
                "from",
                from + 1,
                "to",
                to + 1,
                "pairs",
                model.pairs(from, to),
                "edge_probability",
                noise.edge,
                "false_positive_rate",
                noise.falsePositive,
                "false_negative_rate",
                noise.falseNegative));
      }
    }
    return Json.fields(
        "networks", networks, "blocks", model.cells.blocks, "sizes", model.sizes, "cells", cells);
  }

  private void summarize(Outcome outcome, ConsensusProcedure.Estimate estimate) {
    long nodes = pairs.nodes.length;
    GraphStatistics graph = estimate.statistics();
    outcome
        .fact("alpha", spec.alpha)
        .fact("rule", spec.rule)
        .fact("networks", networks)
        .fact("nodes", nodes)
        .fact("pairs", nodes * (nodes - 1) / 2)
        .fact("blocks", estimate.model().cells.blocks)
        .fact("discoveries", estimate.edges())
        .fact("edges_by_majority", estimate.majorityEdges())
        .fact("converged", estimate.converged())
        .fact("criterion", estimate.criteria())
        .fact("mean_degree", graph.meanDegree())
        .fact("transitivity", graph.transitivity())
        .fact("modularity", graph.modularity())
        .fact("global_efficiency", graph.globalEfficiency())
        .fact("efficiency_sources", graph.efficiencySources())
        .fact("efficiency_estimated", graph.efficiencySources() < nodes);
    outcome.lines.add(
        Names.count(networks, "network")
            + " on "
            + Names.count(nodes, "node")
            + " in "
            + Names.count(estimate.model().cells.blocks, "block")
            + ".");
    outcome.lines.add(
        Names.count(estimate.edges(), "edge")
            + " by the rule "
            + spec.rule
            + (spec.rule == ConsensusRule.MAJORITY
                ? "."
                : "; a majority vote gives " + Names.count(estimate.majorityEdges()) + "."));
    outcome.lines.add(
        String.format(
            Locale.ROOT,
            "Mean degree %.2f, transitivity %.3f, modularity %.3f, global efficiency %.3f%s.",
            graph.meanDegree(),
            graph.transitivity(),
            graph.modularity(),
            graph.globalEfficiency(),
            graph.efficiencySources() < nodes
                ? " (estimated from " + graph.efficiencySources() + " sources)"
                : ""));
  }
}
