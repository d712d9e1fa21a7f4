package dev.winnow.benchmarks;

import dev.winnow.core.ggm.Ggm;
import dev.winnow.core.ggm.GgmFit;
import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.simulate.Distortion;
import dev.winnow.core.internal.simulate.GgmSimulation;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Four kinds of graph, with 100 samples of fewer, as many and more variables, at level 0.1. */
final class GgmStudy {
  private static final int DRAWS = Integer.getInteger("draws", 50);
  private static final int SAMPLES = 100;

  private GgmStudy() {}

  static double[][] samples(GgmSimulation simulation, long seed) {
    return LongStream.range(0, simulation.size())
        .mapToObj(row -> simulation.sample(RandomStreams.of(seed, row)))
        .toArray(double[][]::new);
  }

  static void run() {
    Ggm ren = Ggm.withDefaults().alpha(NetworkStudy.ALPHA);
    List<Ggm> methods = List.of(ren, ren.test(GgmTest.BH), ren.test(GgmTest.LIU));
    Bench.header(
        List.of("Graph", "p", "nsbm: FDR", "Power", "bh: FDR", "Power", "liu: FDR", "Power"));
    for (GgmSimulation.Graph graph :
        EnumSet.complementOf(EnumSet.of(GgmSimulation.Graph.MODULES))) {
      for (int variables : new int[] {50, 100, 200})
        Bench.row(
            Stream.concat(Stream.of(graph, variables), cells(graph, variables, methods)).toArray());
    }
    System.out.println();
    Bench.header(
        List.of("Statistic, with nsbm at p = 100", "hub: FDR", "Power", "band: FDR", "Power"));
    for (GgmStatistic statistic :
        List.of(
            GgmStatistic.NODEWISE,
            GgmStatistic.GLASSO,
            GgmStatistic.LIU_LASSO,
            GgmStatistic.LIU_SCALED))
      Bench.row(
          Stream.concat(
                  Stream.of(statistic),
                  Stream.of(GgmSimulation.Graph.HUB, GgmSimulation.Graph.BAND)
                      .flatMap(graph -> cells(graph, 100, List.of(ren.statistic(statistic)))))
              .toArray());
  }

  private static Stream<String> cells(GgmSimulation.Graph graph, int variables, List<Ggm> methods) {
    List<Rates> rates = Stream.generate(Rates::new).limit(methods.size()).toList();
    int[][] pairs = NetworkStudy.pairs(variables);
    LongStream.rangeClosed(1, DRAWS)
        .parallel()
        .forEach(
            seed -> {
              GgmSimulation simulation =
                  new GgmSimulation(variables, SAMPLES, graph, Distortion.NONE, seed);
              boolean[] signal = new boolean[pairs.length];
              for (int[] edge : simulation.edges)
                signal[Arrays.binarySearch(pairs, edge, Arrays::compare)] = true;
              double[][] samples = samples(simulation, seed);
              for (int m = 0; m < methods.size(); m++) {
                GgmFit fit = methods.get(m).fit(samples);
                rates.get(m).add(signal, k -> fit.isEdge(pairs[k][0], pairs[k][1]));
              }
            });
    return rates.stream().flatMap(own -> Stream.of(own.fdr(), own.power()));
  }
}
