package dev.winnow.core.internal.consensus;

import dev.winnow.core.internal.exec.Partitioned;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The counts of the observed pairs, in memory or on executors. */
public interface Observations {
  Partitioned<PairCounts> counts();

  /** Works on the graph of the pairs that a rule takes, which exists only meanwhile. */
  <R> R withGraph(EdgeChoice choice, Function<Partitioned<Neighbours>, R> work);

  static Observations local(List<PairCounts> parts, int nodes) {
    return new Observations() {
      @Override
      public Partitioned<PairCounts> counts() {
        return Partitioned.of(parts);
      }

      @Override
      public <R> R withGraph(EdgeChoice choice, Function<Partitioned<Neighbours>, R> work) {
        return work.apply(gather(counts(), choice, nodes));
      }
    };
  }

  /** The graph in this process. */
  static Partitioned<Neighbours> gather(
      Partitioned<PairCounts> counts, EdgeChoice choice, int nodes) {
    return Partitioned.of(
        List.of(
            new Neighbours(
                0,
                nodes,
                counts.map(choice::arcs).stream().flatMapToLong(Arrays::stream).toArray())));
  }
}
