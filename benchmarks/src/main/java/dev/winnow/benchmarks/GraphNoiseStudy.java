package dev.winnow.benchmarks;

import dev.winnow.core.consensus.Consensus;
import dev.winnow.core.consensus.ConsensusFit;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.simulate.NetworksSimulation;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.network.Network;
import dev.winnow.core.network.NetworkAlgorithm;
import dev.winnow.core.network.NetworkFit;
import java.util.List;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/**
 * {@code network} and {@code consensus} at level 0.05, where edges or nodes differ from their
 * papers' settings.
 */
final class GraphNoiseStudy {
  private static final int DRAWS = Integer.getInteger("draws", 30);

  private GraphNoiseStudy() {}

  /** Two blocks, with edges at 0.8 × density within and 0.2 × density between them. */
  static void spreads() {
    Bench.header(
        List.of(
            "Nodes",
            "Density",
            "Edges' scores",
            "vem: FDR",
            "Power",
            "In doubt",
            "greedy: FDR",
            "Power"));
    for (int nodes : new int[] {60, 150}) {
      for (double density : new double[] {0.25, 1}) {
        for (double[] law :
            new double[][] {
              {1, 0.5}, {1.5, 0.5}, {1.5, 0.8}, {3, 0.5}, {2, 0.9}, {2, 1}, {2, 1.3}, {1.5, 2}
            }) spread(nodes, density, law[0], law[1]);
      }
    }
    for (int nodes : new int[] {20, 60, 150}) spread(nodes, 0, 0, 1);
  }

  private static void spread(int nodes, double density, double mean, double sd) {
    int[][] pairs = NetworkStudy.pairs(nodes);
    Rates vem = new Rates();
    Rates greedy = new Rates();
    Share doubt = new Share();
    Share.draws(
        nodes > 100 ? DRAWS : 4 * DRAWS,
        seed -> {
          Random random = new Random(RandomStreams.hash(seed, nodes));
          boolean[] signal = new boolean[pairs.length];
          double[][] scores = new double[nodes][nodes];
          for (int k = 0; k < pairs.length; k++) {
            int i = pairs[k][0];
            int j = pairs[k][1];
            signal[k] = random.nextDouble() < density * (i % 2 == j % 2 ? 0.8 : 0.2);
            scores[i][j] = signal[k] ? mean + sd * random.nextGaussian() : random.nextGaussian();
            scores[j][i] = scores[i][j];
          }
          NetworkFit fit = Network.withDefaults().fit(scores);
          vem.add(signal, k -> fit.isEdge(pairs[k][0], pairs[k][1]));
          doubt.add(fit.guaranteeInDoubt());
          NetworkFit other = Network.withDefaults().algorithm(NetworkAlgorithm.GREEDY).fit(scores);
          greedy.add(signal, k -> other.isEdge(pairs[k][0], pairs[k][1]));
        });
    String law =
        density == 0 ? "none" : "N(" + Wording.plain(mean) + ", " + Wording.plain(sd) + "²)";
    Bench.row(
        nodes,
        Wording.plain(density),
        law,
        vem.fdr(),
        vem.power(),
        doubt,
        greedy.fdr(),
        greedy.power());
  }

  static void noisyNodes() {
    Bench.header(
        List.of("Nodes", "Networks", "Density", "Noise of the nodes", "FDR", "Power", "In doubt"));
    for (double[] size :
        new double[][] {{90, 10, 0.6}, {300, 10, 0.6}, {300, 5, 0.3}, {150, 20, 0.8}}) {
      int nodes = (int) size[0];
      noisy(size, "alike", seed -> new double[0]);
      for (double[] noise : new double[][] {{0.2, 1.3}, {0.2, 2}, {0.05, 2.4}})
        noisy(
            size,
            Bench.fixed(100 * noise[0], 0) + "% times " + Wording.plain(noise[1]),
            seed -> NetworksSimulation.noisyNodes(nodes, noise[0], noise[1], seed));
      noisy(
          size,
          "evenly from 1 to 2",
          seed -> RandomStreams.of(seed, -1).doubles(nodes, 1, 2).toArray());
    }
    for (double most : new double[] {2.4, 3.9}) {
      for (double alpha : new double[] {0.05, 0.025})
        noisy(
            new double[] {300, 10, 0.6},
            "skewed from 1 to " + most + (alpha == 0.05 ? "" : ", `--alpha " + alpha + "`"),
            seed ->
                RandomStreams.of(seed, -1)
                    .doubles(300)
                    .map(u -> 1 + (most - 1) * Math.pow(u, 8))
                    .toArray(),
            alpha);
    }
  }

  /** {@code size} has the nodes, the networks and the density. */
  private static void noisy(double[] size, String name, LongFunction<double[]> noise) {
    noisy(size, name, noise, 0.05);
  }

  private static void noisy(
      double[] size, String name, LongFunction<double[]> noise, double alpha) {
    int nodes = (int) size[0];
    int networks = (int) size[1];
    int[][] pairs = NetworkStudy.pairs(nodes);
    Rates rates = new Rates();
    Share doubt = new Share();
    Share.draws(
        3 * DRAWS,
        seed -> {
          NetworksSimulation simulation =
              new NetworksSimulation(
                  nodes, networks, 3, size[2], 0.2, 1, 1, noise.apply(seed), seed);
          ConsensusFit fit =
              Consensus.withDefaults()
                  .alpha(alpha)
                  .fit(
                      nodes,
                      IntStream.range(0, networks).mapToObj(simulation::observedEdges).toList());
          rates.add(
              ConsensusStudy.signal(simulation, pairs), k -> fit.isEdge(pairs[k][0], pairs[k][1]));
          doubt.add(fit.guaranteeInDoubt());
        });
    Bench.row(nodes, networks, Wording.plain(size[2]), name, rates.fdr(), rates.power(), doubt);
  }
}
