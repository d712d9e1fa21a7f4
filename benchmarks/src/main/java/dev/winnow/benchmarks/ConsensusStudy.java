package dev.winnow.benchmarks;

import dev.winnow.core.consensus.Consensus;
import dev.winnow.core.consensus.ConsensusFit;
import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.internal.simulate.NetworksSimulation;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The setting of Le, Levin and Levina (2018), 4.1: 300 nodes in 3 blocks, at level 0.05. */
final class ConsensusStudy {
  private static final int DRAWS = Integer.getInteger("draws", 200);
  private static final int NODES = 300;

  private ConsensusStudy() {}

  static void run() {
    Bench.header(
        List.of(
            "Networks",
            "Ratios of w, p, q",
            "majority",
            "map",
            "map, true parameters",
            "fdr",
            "lrt"));
    for (int networks : new int[] {5, 10, 20}) row(networks, 0.2, 1, 1);
    for (double ratio : new double[] {0.05, 0.5, 0.7, 1}) row(10, ratio, 1, 1);
    for (double ratio : new double[] {0.2, 0.6, 1.4}) row(10, 0.2, ratio, 1);
    for (double ratio : new double[] {0.2, 0.6, 2}) row(10, 0.2, 1, ratio);
  }

  private static void row(int networks, double edgeRatio, double falseRatio, double missRatio) {
    List<ConsensusRule> rules =
        List.of(ConsensusRule.MAJORITY, ConsensusRule.MAP, ConsensusRule.FDR, ConsensusRule.LRT);
    List<Rates> rates = Stream.generate(Rates::new).limit(rules.size() + 1L).toList();
    int[][] pairs = NetworkStudy.pairs(NODES);
    LongStream.rangeClosed(1, DRAWS)
        .parallel()
        .forEach(
            seed -> {
              NetworksSimulation simulation =
                  new NetworksSimulation(
                      NODES, networks, 3, 1, edgeRatio, falseRatio, missRatio, new double[0], seed);
              boolean[] signal = signal(simulation, pairs);
              List<int[][]> observed =
                  IntStream.range(0, networks).mapToObj(simulation::observedEdges).toList();
              for (int r = 0; r < rules.size(); r++) {
                ConsensusFit fit =
                    Consensus.withDefaults()
                        .blocks(3)
                        .rule(rules.get(r))
                        .seed(seed)
                        .fit(NODES, observed);
                rates.get(r < 2 ? r : r + 1).add(signal, k -> fit.isEdge(pairs[k][0], pairs[k][1]));
                double[] cuts = {
                  cut(simulation.rates(true), networks), cut(simulation.rates(false), networks)
                };
                if (r == 0)
                  rates
                      .get(2)
                      .add(
                          signal,
                          k ->
                              fit.count(pairs[k][0], pairs[k][1])
                                  >= cuts[
                                      simulation.blockOf(pairs[k][0])
                                              == simulation.blockOf(pairs[k][1])
                                          ? 0
                                          : 1]);
              }
            });
    Bench.row(
        Stream.concat(
                Stream.of(
                    networks,
                    Wording.plain(edgeRatio)
                        + ", "
                        + Wording.plain(falseRatio)
                        + ", "
                        + Wording.plain(missRatio)),
                rates.stream().map(own -> own.fdr() + " / " + own.power()))
            .toArray());
  }

  static boolean[] signal(NetworksSimulation simulation, int[][] pairs) {
    int[][] truth =
        IntStream.range(0, simulation.nodes())
            .mapToObj(simulation::trueEdges)
            .toArray(int[][]::new);
    boolean[] signal = new boolean[pairs.length];
    for (int k = 0; k < pairs.length; k++)
      signal[k] = Arrays.binarySearch(truth[pairs[k][0]], pairs[k][1]) >= 0;
    return signal;
  }

  /** Equation 2.2, whose denominator is misprinted. */
  private static double cut(double[] rates, int networks) {
    double w = rates[0];
    double p = rates[1];
    double q = rates[2];
    return (Math.log((1 - w) / w) + networks * Math.log((1 - p) / q))
        / Math.log((1 - p) * (1 - q) / (p * q));
  }
}
