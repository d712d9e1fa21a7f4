package dev.winnow.benchmarks;

import dev.winnow.core.PScale;
import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.network.Network;
import dev.winnow.core.network.NetworkAlgorithm;
import dev.winnow.core.network.NetworkFit;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The three scenarios of Rebafka, Roquain and Villers (2019, section 6), and pure noise, on 100
 * nodes at level 0.1.
 */
final class NetworkStudy {
  static final double ALPHA = 0.1;
  private static final int DRAWS = Integer.getInteger("draws", 200);
  private static final int NODES = 100;

  /**
   * Makes the mean score of each pair, which is 0 without an edge. Only the upper triangle is read.
   */
  @FunctionalInterface
  private interface Graph {
    double[][] means(Random random);
  }

  private NetworkStudy() {}

  static void run() {
    Map<String, Graph> graphs = new LinkedHashMap<>();
    graphs.put("1: mean 2, pi0 0.5", blocks(1, 2, 2, 2));
    graphs.put("1: mean 2, pi0 0.75", blocks(0.5, 2, 2, 2));
    graphs.put("1: mean 2, pi0 0.9", blocks(0.2, 2, 2, 2));
    graphs.put("1: mean 1", blocks(1, 1, 1, 1));
    graphs.put("1: mean 0.5", blocks(1, 0.5, 0.5, 0.5));
    graphs.put("1: means 2, 1, -3", blocks(1, 2, 1, -3));
    graphs.put("1: means 1, 3, -1", blocks(1, 1, 3, -1));
    graphs.put("2: star", random -> edges((i, j) -> i == 0));
    graphs.put(
        "2: spider", random -> edges((i, j) -> i == 0 || j == i + 1 || (i == 1 && j == NODES - 1)));
    graphs.put("3: Erdős–Rényi", NetworkStudy::uniform);
    graphs.put(
        "3: bipartite 0.2",
        random -> edges((i, j) -> i < NODES / 2 && j >= NODES / 2 && random.nextDouble() < 0.2));
    graphs.put(
        "3: bipartite 0.5",
        random -> edges((i, j) -> i < NODES / 2 && j >= NODES / 2 && random.nextDouble() < 0.5));
    graphs.put("3: attachment", NetworkStudy::attachment);
    Network vem = Network.withDefaults().alpha(ALPHA);
    List<Network> methods =
        List.of(vem, vem.estimateNullSd(), vem.algorithm(NetworkAlgorithm.GREEDY));
    Bench.header(
        List.of(
            "Scenario",
            "vem: FDR",
            "Power",
            "Estimated null: FDR",
            "Power",
            "greedy: FDR",
            "Power",
            "BH: FDR",
            "Power"));
    graphs.put("Pure noise", random -> new double[NODES][NODES]);
    graphs.forEach(
        (name, graph) ->
            Bench.row(
                Stream.concat(
                        Stream.of(name),
                        rates(graph, methods).stream()
                            .flatMap(rates -> Stream.of(rates.fdr(), rates.power())))
                    .toArray()));
  }

  private static List<Rates> rates(Graph graph, List<Network> methods) {
    List<Rates> rates = Stream.generate(Rates::new).limit(methods.size() + 1L).toList();
    int[][] pairs = pairs(NODES);
    LongStream.rangeClosed(1, DRAWS)
        .parallel()
        .forEach(
            seed -> {
              Random random = new Random(RandomStreams.hash(seed, 0));
              double[][] means = graph.means(random);
              double[][] scores = new double[NODES][NODES];
              boolean[] signal = new boolean[pairs.length];
              for (int k = 0; k < pairs.length; k++) {
                int i = pairs[k][0];
                int j = pairs[k][1];
                signal[k] = means[i][j] != 0;
                scores[i][j] = means[i][j] + random.nextGaussian();
                scores[j][i] = scores[i][j];
              }
              for (int m = 0; m < methods.size(); m++) {
                NetworkFit fit = methods.get(m).fit(scores);
                rates.get(m).add(signal, k -> fit.isEdge(pairs[k][0], pairs[k][1]));
              }
              rates
                  .get(methods.size())
                  .add(
                      signal,
                      Adjust.withDefaults()
                              .alpha(ALPHA)
                              .pScale(PScale.Z)
                              .run(
                                  Stream.of(pairs)
                                      .mapToDouble(pair -> scores[pair[0]][pair[1]])
                                      .toArray())
                          ::isRejected);
            });
    return rates;
  }

  static int[][] pairs(int nodes) {
    return IntStream.range(0, nodes)
        .boxed()
        .flatMap(i -> IntStream.range(i + 1, nodes).mapToObj(j -> new int[] {i, j}))
        .toArray(int[][]::new);
  }

  private static double[][] edges(BiPredicate<Integer, Integer> joined) {
    double[][] means = new double[NODES][NODES];
    for (int[] pair : pairs(NODES)) means[pair[0]][pair[1]] = joined.test(pair[0], pair[1]) ? 2 : 0;
    return means;
  }

  /** The means are those within the first block, between the two, and within the second. */
  private static Graph blocks(double density, double... byCell) {
    return random -> {
      int[] block = random.ints(NODES, 0, 2).toArray();
      double[][] means =
          edges((i, j) -> random.nextDouble() < density * (block[i] == block[j] ? 0.8 : 0.2));
      for (int[] pair : pairs(NODES))
        means[pair[0]][pair[1]] *= byCell[block[pair[0]] + block[pair[1]]] / 2;
      return means;
    };
  }

  private static double[][] uniform(Random random) {
    int all = NODES * (NODES - 1) / 2;
    Iterator<Integer> ranks =
        Arrays.stream(IntArrays.shuffle(IntStream.range(0, all).toArray(), random)).iterator();
    return edges((i, j) -> ranks.next() < all / 5);
  }

  private static double[][] attachment(Random random) {
    double[][] means = edges((i, j) -> j < NODES / 5 && random.nextBoolean());
    IntArrayList ends = new IntArrayList();
    for (int j = 0; j < NODES; j++) {
      for (int added = 0; j >= NODES / 5 && added < NODES / 10; ) {
        int i = ends.getInt(random.nextInt(ends.size()));
        if (means[i][j] == 0) added++;
        means[i][j] = 2;
      }
      for (int i = 0; i < j; i++) {
        if (means[i][j] != 0) ends.addElements(ends.size(), new int[] {i, j});
      }
    }
    return means;
  }
}
