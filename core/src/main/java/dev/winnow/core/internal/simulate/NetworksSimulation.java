package dev.winnow.core.internal.simulate;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.pvalue.SortedIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Noisy copies of one network (Le, Levin and Levina 2018, 4.1). Within each of some equal blocks an
 * edge has probability 0.15 × density, a false one 0.25 × density, and a true one is missed with
 * probability 0.2. Between blocks each is multiplied by its ratio.
 *
 * <p>Its size counts one node's edges in one network as a row. The truth is the list of edges.
 *
 * @param noise for each node a factor of at least 1, or empty. Both rates of error are multiplied
 *     by the larger one of a pair.
 */
public record NetworksSimulation(
    int nodes,
    int networks,
    int blocks,
    double density,
    double edgeRatio,
    double falseRatio,
    double missRatio,
    double[] noise,
    long seed)
    implements Simulation {
  private static final int NODES_PER_CHUNK = 64;

  /** No factor of noise may be higher. */
  private static final double MOST_NOISE = 3.9;

  /** The factors for nodes of which a share is noisier. */
  public static double[] noisyNodes(int nodes, double share, double factor, long seed) {
    return IntStream.range(0, share == 0 ? 0 : nodes)
        .mapToDouble(node -> RandomStreams.uniform(seed + 1, node) < share ? factor : 1)
        .toArray();
  }

  @Override
  public long size() {
    return (long) nodes * networks;
  }

  @Override
  public List<Field> dataFields() {
    return List.of(new Field("network", Long.class), SOURCE, TARGET);
  }

  @Override
  public List<Field> truthFields() {
    return List.of(SOURCE, TARGET, SOURCE_BLOCK, TARGET_BLOCK);
  }

  public int blockOf(int node) {
    return (int) ((long) node * blocks / nodes);
  }

  /** The chances of an edge, of a false one and of a miss. */
  public double[] rates(boolean within) {
    return new double[] {
      0.15 * density * (within ? 1 : edgeRatio),
      0.25 * density * (within ? 1 : falseRatio),
      0.2 * (within ? 1 : missRatio)
    };
  }

  /** The higher nodes that are joined to a node. */
  public int[] trueEdges(int node) {
    return draw(node, 0, 1, RandomStreams.of(~seed, node));
  }

  public int[][] observedEdges(int network) {
    List<int[]> edges = new ArrayList<>();
    for (int node = 0; node < nodes; node++) {
      for (int other : observedEdges(network, node)) edges.add(new int[] {node, other});
    }
    return edges.toArray(int[][]::new);
  }

  private int[] observedEdges(int network, int node) {
    UniformRandomProvider random = RandomStreams.of(seed, (long) network * nodes + node);
    int[] real = trueEdges(node);
    int[] spurious = draw(node, 1, noise.length == 0 ? 1 : MOST_NOISE, random);
    if (noise.length > 0)
      spurious =
          Arrays.stream(spurious)
              .filter(other -> random.nextDouble() * MOST_NOISE < factor(node, other))
              .toArray();
    return IntStream.concat(
            Arrays.stream(real)
                .filter(
                    other ->
                        random.nextDouble()
                            >= factor(node, other) * rates(blockOf(other) == blockOf(node))[2]),
            Arrays.stream(spurious).filter(other -> Arrays.binarySearch(real, other) < 0))
        .sorted()
        .toArray();
  }

  private double factor(int node, int other) {
    return noise.length == 0 ? 1 : Math.max(noise[node], noise[other]);
  }

  /** Skips ahead by geometric steps, so the cost follows the edges. */
  private int[] draw(int node, int rate, double factor, UniformRandomProvider random) {
    IntArrayList drawn = new IntArrayList();
    int nextBlock = SortedIndex.first(nodes, other -> blockOf(other) > blockOf(node));
    int[] bounds = {node + 1, nextBlock, nodes};
    for (int part = 0; part < 2; part++) {
      double scale = Math.log1p(-factor * rates(part == 0)[rate]);
      for (double at = bounds[part] - 1;
          scale < 0
              && (at += 1 + Math.floor(Math.log1p(-random.nextDouble()) / scale))
                  < bounds[part + 1]; ) drawn.add((int) at);
    }
    return drawn.toIntArray();
  }

  @Override
  public int chunkRows() {
    return NODES_PER_CHUNK;
  }

  @Override
  public void rows(long from, long to, UniformRandomProvider random, Sink sink) {
    for (long row = from; row < to; row++) {
      String source = "v" + (row % nodes + 1);
      for (int target : observedEdges((int) (row / nodes), (int) (row % nodes)))
        sink.accept(new Object[] {row / nodes + 1, source, "v" + (target + 1)}, new Object[0]);
    }
  }

  @Override
  public long truthChunks() {
    return (nodes - 1) / NODES_PER_CHUNK + 1L;
  }

  @Override
  public void truth(long unused, long chunk, Consumer<Object[]> sink) {
    long end = Math.min(nodes, (chunk + 1) * NODES_PER_CHUNK);
    for (int node = (int) chunk * NODES_PER_CHUNK; node < end; node++) {
      String source = "v" + (node + 1);
      long block = blockOf(node) + 1L;
      for (int target : trueEdges(node))
        sink.accept(new Object[] {source, "v" + (target + 1), block, blockOf(target) + 1L});
    }
  }
}
