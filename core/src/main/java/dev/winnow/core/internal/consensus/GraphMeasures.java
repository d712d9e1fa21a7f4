package dev.winnow.core.internal.consensus;

import dev.winnow.core.consensus.GraphStatistics;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/** The statistics of Le, Levin and Levina (2018), section 4.2. */
final class GraphMeasures {
  /** Up to this many nodes, distances are measured from all; beyond, from a sample. */
  private static final int ALL_SOURCES = 2048;

  private static final int SAMPLED_SOURCES = 256;
  private static final int WORDS = SAMPLED_SOURCES / 64;

  /** Longer paths count as absent, which moves the efficiency by less than their inverse. */
  private static final int LONGEST_PATH = 2048;

  private GraphMeasures() {}

  static GraphStatistics of(Partitioned<Neighbours> graph, int[] labels, long seed) {
    int[] degrees = Neighbours.degrees(graph);
    int nodes = degrees.length;
    double arcs = Arrays.stream(degrees).asDoubleStream().sum();
    double wedges = Arrays.stream(degrees).mapToDouble(d -> d * (d - 1.0)).sum();
    int[] all = IntStream.range(0, nodes).toArray();
    int[] sources =
        nodes <= ALL_SOURCES
            ? all
            : Arrays.copyOf(ArraySampler.shuffle(RandomStreams.of(seed, 1), all), SAMPLED_SOURCES);
    double inverses = 0;
    for (int from = 0; from < sources.length; from += SAMPLED_SOURCES) {
      int to = Math.min(sources.length, from + SAMPLED_SOURCES);
      inverses += inverseDistances(graph, nodes, Arrays.copyOfRange(sources, from, to));
    }
    return new GraphStatistics(
        arcs / nodes,
        wedges == 0 ? 0 : 6 * triangles(graph, nodes) / wedges,
        arcs == 0 ? 0 : modularity(graph, labels, degrees, arcs),
        inverses / sources.length / (nodes - 1),
        sources.length);
  }

  private static double modularity(
      Partitioned<Neighbours> graph, int[] labels, int[] degrees, double arcs) {
    long within = 0;
    for (long count : graph.map(part -> arcsWithinBlocks(part, labels))) within += count;
    double[] shares = new double[Arrays.stream(labels).max().orElseThrow() + 1];
    for (int i = 0; i < labels.length; i++) shares[labels[i]] += degrees[i] / arcs;
    return within / arcs - Vectors.dot(shares, shares);
  }

  private static long arcsWithinBlocks(Neighbours part, int[] labels) {
    long count = 0;
    for (int i = 0; i < part.size(); i++) {
      for (int a = part.starts[i]; a < part.starts[i + 1]; a++)
        count += labels[part.targets[a]] == labels[part.first + i] ? 1 : 0;
    }
    return count;
  }

  /** Counts the graph's triangles. One part at a time is sent to all parts. */
  private static long triangles(Partitioned<Neighbours> graph, int nodes) {
    long total = 0;
    for (int first : graph.map(part -> part.size() == 0 ? -1 : part.first)) {
      for (Neighbours[] found :
          graph.map(
              part ->
                  part.first == first && part.size() > 0
                      ? new Neighbours[] {part}
                      : new Neighbours[0])) {
        for (Neighbours middle : found) {
          for (long count : graph.map(part -> triangles(part, middle, nodes))) total += count;
        }
      }
    }
    return total;
  }

  /** The triangles whose lowest node is in one part, and whose middle node is in another. */
  private static long triangles(Neighbours lowest, Neighbours middle, int nodes) {
    int[] marks = new int[nodes];
    long count = 0;
    for (int i = 0; i < lowest.size(); i++) {
      for (int a = lowest.starts[i + 1] - 1;
          a >= lowest.starts[i] && lowest.targets[a] > lowest.first + i;
          a--) {
        int j = lowest.targets[a];
        marks[j] = i + 1;
        int row = j - middle.first;
        if (row < 0 || row >= middle.size()) continue;
        for (int b = middle.starts[row + 1] - 1;
            b >= middle.starts[row] && middle.targets[b] > j;
            b--) count += marks[middle.targets[b]] == i + 1 ? 1 : 0;
      }
    }
    return count;
  }

  /** A breadth-first search from all sources at once, with a bit for each. */
  private static double inverseDistances(Partitioned<Neighbours> graph, int nodes, int[] sources) {
    long[] reached = new long[nodes * WORDS];
    for (int s = 0; s < sources.length; s++) reached[sources[s] * WORDS + s / 64] |= 1L << (s % 64);
    double sum = 0;
    long fresh = 1;
    for (int distance = 1; fresh > 0 && distance <= LONGEST_PATH; distance++) {
      long[] further =
          graph.map(part -> spread(part, reached)).stream().flatMapToLong(Arrays::stream).toArray();
      fresh = 0;
      for (int at = 0; at < reached.length; at++) {
        fresh += Long.bitCount(further[at] & ~reached[at]);
        reached[at] |= further[at];
      }
      sum += (double) fresh / distance;
    }
    return sum;
  }

  private static long[] spread(Neighbours part, long[] reached) {
    long[] further = new long[part.size() * WORDS];
    for (int i = 0; i < part.size(); i++) {
      for (int a = part.starts[i]; a < part.starts[i + 1]; a++) {
        for (int word = 0; word < WORDS; word++)
          further[i * WORDS + word] |= reached[part.targets[a] * WORDS + word];
      }
    }
    return further;
  }
}
