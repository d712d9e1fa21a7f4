package dev.winnow.spark.internal.graph;

import dev.winnow.core.internal.blockmodel.BlockModelOptions;
import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.EdgeLaw;
import dev.winnow.core.internal.blockmodel.EdgeTest;
import dev.winnow.core.internal.blockmodel.FittedGraph;
import dev.winnow.core.internal.blockmodel.PairVerdicts;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import scala.Tuple2;

/** Fits the block model to cached strips of scores, and fills an outcome with the graph. */
public final class BlockModelRun {

  /** A strip of the values as they were given, and the verdicts on them. */
  public record Judged(Strip values, PairVerdicts verdicts) {}

  private final Outcome outcome;
  private final Engine engine;
  private final BlockModelOptions<?> spec;
  private final String[] nodes;

  public BlockModelRun(Outcome outcome, BlockModelOptions<?> spec, String[] nodes) {
    this.outcome = outcome;
    engine = outcome.engine;
    this.spec = spec;
    this.nodes = nodes;
  }

  public void fit(JavaRDD<Strip> scores, JavaRDD<Strip> values) {
    BlockModelProcedure procedure = new BlockModelProcedure(spec, nodes.length);
    Checkpoint checkpoint =
        new Checkpoint(
            engine, spec.checkpoint, spec.resume, spec.checkpoint == null ? 0 : identity(scores));
    outcome.afterSaving.add(checkpoint::remove);
    FittedGraph graph = procedure.fit(SparkWorkers.of(engine, scores, nodes.length, checkpoint));
    graph.warnings.forEach(engine::warn);
    Broadcast<EdgeTest> test = engine.share(graph.test);
    long discoveries =
        engine.step(
            "Testing",
            () -> scores.map(strip -> test.value().on(strip).discoveries()).fold(0L, Long::sum));
    tables(
        values.zip(scores).map(pair -> new Judged(pair._1(), test.value().on(pair._2()))),
        scores,
        graph.blockOf,
        graph.probabilities,
        graph.mixture.nullSd,
        discoveries);
    outcome.drawings.add(report -> BlockModelReport.draw(report, graph));
    outcome.files.put("model.json", Json.stored(outcome.command, model(graph, spec)));
    summarize(graph.observedPairs(), graph.mixture.cells.blocks, discoveries, graph.converged);
    outcome
        .fact("null_sd", graph.mixture.nullSd)
        .fact("pi0", 1 - graph.edgeShare())
        .fact("criterion", graph.criteria);
    if (!graph.icls.isEmpty()) outcome.fact("icl", graph.icls);
  }

  private long identity(JavaRDD<Strip> scores) {
    long hash =
        (Json.stored("", Json.options(searchOptions(spec))) + String.join("\0", nodes)).hashCode();
    for (long part :
        scores
            .map(
                strip -> {
                  long[] sum = {0};
                  strip.pairs(
                      (source, target, x) ->
                          sum[0] +=
                              RandomStreams.hash(
                                  Double.doubleToRawLongBits(x), (long) source << 32 | target));
                  return sum[0];
                })
            .collect()) hash += part;
    return hash;
  }

  /** Adds the tables of edges and nodes, and what is drawn or exported from them. */
  public void tables(
      JavaRDD<Judged> judged,
      JavaRDD<Strip> scores,
      int[] blockOf,
      double[] probabilities,
      double nullSd,
      long discoveries) {
    Broadcast<String[]> names = engine.share(nodes);
    GraphMl graph =
        new GraphMl(
            NodeTable.of(engine, nodes, blockOf, probabilities),
            edges(judged, names, false),
            discoveries,
            spec.isDirected());
    outcome.tables.put("edges", spec.allPairs ? edges(judged, names, true) : graph.edges());
    outcome.tables.put("nodes", graph.nodes());
    outcome.attach(GraphMl.class, graph);
    outcome.drawings.add(
        report -> {
          report.figures.add(BlockModelReport.matrix(scores, blockOf, graph.directed(), nullSd));
          report.top("Surest edges", graph.edges(), row -> row.number(4));
        });
  }

  private Table edges(JavaRDD<Judged> strips, Broadcast<String[]> names, boolean all) {
    List<StructField> fields =
        new ArrayList<>(
            List.of(
                Table.field("source", DataTypes.StringType),
                Table.field("target", DataTypes.StringType)));
    Stream.of("value", "l_value", "q_value")
        .forEach(name -> fields.add(Table.field(name, DataTypes.DoubleType)));

    if (all) fields.add(Table.field("rejected", DataTypes.BooleanType));
    return FrameTable.of(
        engine,
        fields,
        strips
            .flatMap(
                strip ->
                    IntStream.range(strip.values.first, strip.values.first + strip.values.rows())
                        .mapToObj(node -> new Tuple2<>(strip, node))
                        .iterator())
            .flatMap(row -> rows(row._1(), row._2(), names.value(), all)));
  }

  private static Iterator<Object[]> rows(Judged strip, int node, String[] names, boolean all) {
    List<Object[]> rows = new ArrayList<>();
    strip.values.pairsOf(
        node,
        (source, target, value) -> {
          boolean rejected = strip.verdicts.rejects(source, target);
          if (!rejected && !all) return;
          double lValue = strip.verdicts.lValue(source, target);
          rows.add(
              new Object[] {
                names[source],
                names[target],
                value,
                Double.isNaN(lValue) ? null : lValue,
                strip.verdicts.qValue(source, target),
                rejected
              });
        });
    return rows.iterator();
  }

  public void summarize(long pairs, int blocks, long discoveries, boolean converged) {
    outcome
        .fact("alpha", spec.alpha)
        .fact("nodes", nodes.length)
        .fact("pairs", pairs)
        .fact("blocks", blocks)
        .fact("discoveries", discoveries)
        .fact("converged", converged);
    outcome.lines.add(
        Wording.count(nodes.length, "node")
            + " in "
            + Wording.count(blocks, "block")
            + ", with "
            + Wording.count(pairs, "observed pair")
            + ".");
    outcome.lines.add(
        Wording.count(discoveries, "edge") + " at level " + Wording.plain(spec.alpha) + ".");
  }

  private static Map<String, Object> model(FittedGraph graph, BlockModelOptions<?> options) {
    List<Map<String, Object>> cells = new ArrayList<>();
    int blocks = graph.mixture.cells.blocks;
    for (int from = 0; from < blocks; from++) {
      for (int to = options.isDirected() ? 0 : from; to < blocks; to++) {
        EdgeLaw cell = graph.mixture.between(from, to);
        cells.add(
            Json.fields(
                "from",
                from + 1,
                "to",
                to + 1,
                "pairs",
                (long) graph.pairs[graph.mixture.cells.of(from, to)],
                "edge_probability",
                cell.weight,
                "mean",
                cell.mean,
                "sd",
                cell.sd));
      }
    }
    return Json.fields(
        "model",
        options.model,
        "directed",
        options.isDirected(),
        "null_sd",
        graph.mixture.nullSd,
        "blocks",
        blocks,
        "proportions",
        graph.proportions,
        "cells",
        cells,
        "lower_bound",
        graph.bound,
        "criterion_by_iteration",
        graph.trace);
  }

  /** The options without those that a search does not depend on. */
  private static Object searchOptions(BlockModelOptions<?> options) {
    return options.with(
        copy -> {
          copy.alpha = 0;
          copy.allPairs = false;
          copy.checkpoint = null;
          copy.resume = false;
        });
  }
}
