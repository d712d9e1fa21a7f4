package dev.winnow.spark.internal.graph;

import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TableBuilder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/**
 * What every job on graphs puts out: the tables {@code edges} and {@code nodes}, and both as
 * GraphML.
 *
 * @param parts the pairs, each part with those of some nodes
 * @param columns adds an edge's own columns, between its ends and {@code rejected}
 */
public record GraphOutput<P>(
    JavaRDD<P> parts, EdgeLister<P> lister, Consumer<TableBuilder<Edge<P>>> columns) {
  /** A pair, with the part that it comes from, where further columns look it up. */
  public record Edge<P>(P part, int source, int target, double value, boolean rejected) {}

  /** Lists a part's pairs node by node, so that only those of one node are held at a time. */
  public interface EdgeLister<P> extends Serializable {
    IntStream nodes(P part);

    /** Lists the edges that start at a node, or {@code all} such pairs. */
    void list(P part, int node, boolean all, Consumer<Edge<P>> sink);
  }

  /** Each node's name, its block from 0, and its probability of being in that block. */
  public record Nodes(String[] names, int[] blockOf, double[] probabilities) {}

  /** Returns the table of the edges found, whether or not {@code edges} lists every pair. */
  public Table addTo(
      Outcome<?> outcome, Nodes nodes, long discoveries, boolean allPairs, boolean directed) {
    Engine engine = outcome.engine;
    Broadcast<String[]> names = engine.share(nodes.names);
    Table found = edges(engine, names, false);
    Table nodeTable =
        new TableBuilder<Integer>()
            .text("node", i -> nodes.names[i])
            .count("block", i -> nodes.blockOf[i] + 1L)
            .number("probability", i -> nodes.probabilities[i])
            .of(engine, IntStream.range(0, nodes.names.length).boxed());
    outcome.tables.put("edges", allPairs ? edges(engine, names, true) : found);
    outcome.tables.put("nodes", nodeTable);
    outcome.attach(GraphMl.class, new GraphMl(nodeTable, found, discoveries, directed));
    return found;
  }

  private Table edges(Engine engine, Broadcast<String[]> names, boolean all) {
    TableBuilder<Edge<P>> table = new TableBuilder<>();
    table.text("source", edge -> names.value()[edge.source]);
    table.text("target", edge -> names.value()[edge.target]);
    columns.accept(table);
    if (all) table.flag("rejected", Edge::rejected);
    EdgeLister<P> pairs = lister;
    JavaRDD<Tuple2<P, Integer>> nodes =
        parts.flatMap(part -> pairs.nodes(part).mapToObj(i -> new Tuple2<>(part, i)).iterator());
    return table.of(
        engine,
        nodes.flatMap(
            node -> {
              List<Edge<P>> edges = new ArrayList<>();
              pairs.list(node._1(), node._2(), all, edges::add);
              return edges.iterator();
            }));
  }
}
