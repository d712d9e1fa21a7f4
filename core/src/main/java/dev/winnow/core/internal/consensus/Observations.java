package dev.winnow.core.internal.consensus;

import dev.winnow.core.internal.exec.Partitioned;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;

/**
 * How many networks show each pair of nodes.
 *
 * @param localEdges the edges up to which a graph is worked on in this process
 * @param capacity how many of a larger graph's arcs one part should hold
 */
public record Observations(
    Partitioned<PairCounts> counts,
    int nodes,
    int networks,
    long localEdges,
    LongUnaryOperator capacity) {
  public static Observations inMemory(PairCounts counts, int networks) {
    return new Observations(
        Partitioned.of(List.of(counts)), counts.end, networks, Long.MAX_VALUE, all -> all);
  }

  /** Works on the graph of the pairs that a rule takes, which exists only meanwhile. */
  <R> R withGraph(EdgeChoice choice, Function<Partitioned<Neighbours>, R> work) {
    if (choice.expectedEdges() <= localEdges) {
      long[] arcs = counts.map(choice::arcs).stream().flatMapToLong(Arrays::stream).toArray();
      return work.apply(Partitioned.of(List.of(new Neighbours(0, nodes, arcs))));
    }
    return counts.view(choice::arcs).whileKept(arcs -> adjacencyLists(arcs).whileKept(work));
  }

  private Partitioned<Neighbours> adjacencyLists(Partitioned<long[]> arcs) {
    return arcs.regroup(NodeRanges.of(arcs, nodes, Neighbours::source, capacity, Neighbours::new));
  }
}
