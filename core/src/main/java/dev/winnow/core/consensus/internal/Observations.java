package dev.winnow.core.consensus.internal;

import dev.winnow.core.internal.Parts;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The counts of the observed pairs, in memory or on executors. */
public interface Observations {
  Parts<PairCounts> counts();

  /** Works on the graph of the pairs that a rule takes, which exists only meanwhile. */
  <R> R withGraph(EdgeChoice choice, Function<Parts<Neighbours>, R> work);

  static Observations local(List<PairCounts> parts, int nodes) {
    return new Observations() {
      @Override
      public Parts<PairCounts> counts() {
        return Parts.of(parts);
      }

      @Override
      public <R> R withGraph(EdgeChoice choice, Function<Parts<Neighbours>, R> work) {
        return work.apply(gather(counts(), choice, nodes));
      }
    };
  }

  /** The graph in this process. */
  static Parts<Neighbours> gather(Parts<PairCounts> counts, EdgeChoice choice, int nodes) {
    return Parts.of(
        List.of(
            new Neighbours(
                0,
                nodes,
                counts.map(choice::arcs).stream().flatMapToLong(Arrays::stream).toArray())));
  }
}
