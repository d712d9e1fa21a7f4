package dev.winnow.spark.internal.graph;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.Stream;

/** Gathers pairs into blocks. */
final class PairList {
  private final IntArrayList sources = new IntArrayList();
  private final IntArrayList targets = new IntArrayList();
  private final IntArrayList networks = new IntArrayList();
  private final DoubleArrayList values = new DoubleArrayList();

  /** Takes −1 where all pairs are of one network, and NaN where none has a value. */
  void add(int source, int target, int network, double value) {
    sources.add(source);
    targets.add(target);
    if (network >= 0) networks.add(network);
    if (!Double.isNaN(value)) values.add(value);
  }

  /** Gives what was added since the last call. */
  PairBlock take() {
    PairBlock pairs =
        new PairBlock(
            sources.toIntArray(),
            targets.toIntArray(),
            networks.toIntArray(),
            values.toDoubleArray());
    Stream.of(sources, targets, networks).forEach(IntArrayList::clear);
    values.clear();
    return pairs;
  }
}
