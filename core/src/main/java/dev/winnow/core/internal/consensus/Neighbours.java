package dev.winnow.core.internal.consensus;

import dev.winnow.core.internal.exec.Partitioned;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The adjacency lists of consecutive nodes. */
final class Neighbours implements Serializable {
  final int first;

  /** Where each node's list starts, and where the last ends. */
  final int[] starts;

  final int[] targets;

  /** Takes every {@link EdgeChoice#arcs arc} from these nodes, and reorders them. */
  Neighbours(int first, int end, long[] arcs) {
    this.first = first;
    LongArrays.radixSort(arcs);
    starts = new int[end - first + 1];
    targets = new int[arcs.length];
    for (int a = 0; a < arcs.length; a++) {
      starts[source(arcs[a]) - first + 1]++;
      targets[a] = (int) arcs[a];
    }
    Arrays.parallelPrefix(starts, Integer::sum);
  }

  static int source(long arc) {
    return (int) (arc >> 32);
  }

  int size() {
    return starts.length - 1;
  }

  static int[] degrees(Partitioned<Neighbours> graph) {
    return graph.map(Neighbours::ownDegrees).stream().flatMapToInt(Arrays::stream).toArray();
  }

  private int[] ownDegrees() {
    return IntStream.range(0, size()).map(i -> starts[i + 1] - starts[i]).toArray();
  }

  /** These nodes' entries of the adjacency matrix times a vector. */
  double[] times(double[] vector) {
    double[] product = new double[size()];
    for (int i = 0; i < product.length; i++) {
      double sum = 0;
      for (int a = starts[i]; a < starts[i + 1]; a++) sum += vector[targets[a]];
      product[i] = sum;
    }
    return product;
  }
}
