package dev.winnow.spark.internal.consensus;

import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.consensus.GraphStatistics;
import dev.winnow.core.internal.consensus.BlockNoise;
import dev.winnow.core.internal.consensus.ConsensusOptions;
import dev.winnow.core.internal.consensus.ConsensusProcedure;
import dev.winnow.core.internal.consensus.EdgeChoice;
import dev.winnow.core.internal.consensus.EdgeNoise;
import dev.winnow.core.internal.consensus.Observations;
import dev.winnow.core.internal.consensus.PairCounts;
import dev.winnow.core.internal.consensus.PairCounts.CountVisitor;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.graph.GraphMl;
import dev.winnow.spark.internal.graph.NodeTable;
import dev.winnow.spark.internal.graph.PairTable;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import scala.Tuple2;

/**
 * One run of {@code consensus}: count the networks that show each pair, fit the noise, and choose
 * the edges.
 */
public final class ConsensusRun {
  public static final Command<ConsensusOptions> COMMAND =
      Command.onTable(
          "consensus",
          "Estimates one network from many noisy ones.",
          new ConsensusOptions(),
          (options, table) -> new ConsensusRun(options.resolved(), table).run());

  private final ConsensusOptions spec;
  private final Engine engine;
  private final ConsensusProcedure procedure;
  private final PairTable pairs;
  private final int networks;
  private final Observations observed;
  private final JavaRDD<PairCounts> counts;

  ConsensusRun(ConsensusOptions spec, Table table) {
    this.spec = spec;
    engine = table.engine();
    procedure = new ConsensusProcedure(spec);
    NetworksInput input = new NetworksInput(spec, table);
    pairs = input.pairs;
    networks = input.networks;
    observed = input.observed;
    counts = input.counts;
  }

  Outcome run() {
    ConsensusProcedure.Estimate estimate = engine.step("Fitting", () -> procedure.fit(observed));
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
            estimate.edges(),
            false);
    outcome.tables.put("edges", spec.allPairs ? edges(estimate, true) : graph.edges());
    outcome.tables.put("nodes", graph.nodes());
    outcome.attach(GraphMl.class, graph);
    outcome.drawings.add(
        report -> {
          ConsensusReport.draw(report, counts, estimate, networks);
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
        counts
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
    CountVisitor visitor =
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
        EdgeNoise noise = model.between(from, to);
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
        Wording.count(networks, "network")
            + " on "
            + Wording.count(nodes, "node")
            + " in "
            + Wording.count(estimate.model().cells.blocks, "block")
            + ".");
    outcome.lines.add(
        Wording.count(estimate.edges(), "edge")
            + " by the rule "
            + spec.rule
            + (spec.rule == ConsensusRule.MAJORITY
                ? "."
                : "; a majority vote gives " + Wording.count(estimate.majorityEdges()) + "."));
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
