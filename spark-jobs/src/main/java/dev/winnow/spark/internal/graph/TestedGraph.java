package dev.winnow.spark.internal.graph;

import dev.winnow.core.internal.blockmodel.BlockModelOptions;
import dev.winnow.core.internal.blockmodel.PairVerdicts;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.graph.GraphOutput.Edge;
import dev.winnow.spark.internal.graph.GraphOutput.EdgeLister;
import dev.winnow.spark.internal.graph.GraphOutput.Nodes;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TableBuilder;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/**
 * A graph whose pairs were tested on their scores, with or without a block model.
 *
 * @param judged lines up with {@code scores}
 */
public record TestedGraph(
    BlockModelFacts facts, Nodes nodes, JavaRDD<Strip> scores, JavaRDD<Judged> judged) {
  /** A strip of the values as they were given, and the verdicts on them. */
  public record Judged(Strip values, PairVerdicts verdicts) {}

  private static final class StripLister implements EdgeLister<Judged> {
    @Override
    public IntStream nodes(Judged strip) {
      return IntStream.range(strip.values.first, strip.values.first + strip.values.rows());
    }

    @Override
    public void list(Judged strip, int node, boolean all, Consumer<Edge<Judged>> sink) {
      strip.values.pairsOf(
          node,
          (source, target, value) -> {
            boolean rejected = strip.verdicts.rejects(source, target);
            if (rejected || all) sink.accept(new Edge<>(strip, source, target, value, rejected));
          });
    }
  }

  /** Adds the tables, the lines and the drawings. */
  public void addTo(Outcome<?> outcome, BlockModelOptions<?> options) {
    GraphOutput<Judged> output = new GraphOutput<>(judged, new StripLister(), TestedGraph::columns);
    boolean directed = options.isDirected();
    Table edges = output.addTo(outcome, nodes, facts.discoveries(), options.allPairs, directed);
    outcome.lines.add(
        Wording.format(
            "%s in %s, with %s.",
            Wording.count(facts.nodes(), "node"),
            Wording.count(facts.blocks(), "block"),
            Wording.count(facts.pairs(), "observed pair")));
    String level = Wording.plain(facts.alpha());
    outcome.lines.add(Wording.count(facts.discoveries(), "edge") + " at level " + level + ".");
    double nullSd = Double.isNaN(facts.nullSd()) ? 1 : facts.nullSd();
    outcome.drawings.add(
        report -> {
          report.figures.add(BlockModelReport.matrix(scores, nodes.blockOf(), directed, nullSd));
          report.top("Surest edges", edges, "q_value", 1);
        });
  }

  private static void columns(TableBuilder<Edge<Judged>> edges) {
    edges.number("value", Edge::value);
    edges.number("l_value", edge -> edge.part().verdicts.lValue(edge.source(), edge.target()));
    edges.number("q_value", edge -> edge.part().verdicts.qValue(edge.source(), edge.target()));
  }
}
