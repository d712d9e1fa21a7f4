package dev.winnow.benchmarks;

import dev.winnow.core.discrete.Discrete;
import dev.winnow.core.discrete.DiscreteMethod;
import dev.winnow.core.internal.simulate.CountsSimulation;
import dev.winnow.core.internal.simulate.Simulation;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The rows of the thesis's Table 3.3 with m = 800 and q = 0.4, at level 0.05. */
final class DiscreteStudy {
  private static final int M = 800;
  private static final int DRAWS = 2000;
  private static final List<DiscreteMethod> METHODS =
      List.of(DiscreteMethod.BH, DiscreteMethod.HEYSE, DiscreteMethod.HSU, DiscreteMethod.AHSU);

  /** The signals, the rare nulls, and the power that the thesis gives for each method. */
  private static final double[][] THESIS = {
    {80, 144, 0.0803, 0.4425, 0.4268, 0.4268},
    {80, 360, 0.0803, 0.4529, 0.4518, 0.4518},
    {80, 576, 0.0803, 0.5367, 0.4832, 0.4832},
    {240, 112, 0.2148, 0.5365, 0.5152, 0.5152},
    {240, 280, 0.2147, 0.5758, 0.5596, 0.5596},
    {240, 448, 0.2145, 0.5920, 0.5844, 0.5844},
    {640, 32, 0.4243, 0.6174, 0.5983, 0.6838},
    {640, 80, 0.4242, 0.6282, 0.6146, 0.6848},
    {640, 128, 0.4240, 0.6353, 0.6271, 0.6859}
  };

  private DiscreteStudy() {}

  static void run() {
    Bench.header(
        Stream.concat(
                Stream.of("Signals", "Rare nulls"),
                METHODS.stream().map(method -> method + ": power (thesis), FDR"))
            .toList());
    for (double[] setting : THESIS) {
      Simulation simulation =
          new CountsSimulation(
              M, CountsSimulation.Design.TRIAL, setting[1] / M, setting[0] / M, 0.4, 0);
      boolean[] signal = Rates.signal(simulation, 1);
      List<Rates> rates = METHODS.stream().map(method -> new Rates()).toList();
      LongStream.rangeClosed(1, DRAWS)
          .parallel()
          .forEach(
              seed -> {
                int[][] cells = Kernels.counts(simulation, seed);
                for (int i = 0; i < METHODS.size(); i++)
                  rates
                      .get(i)
                      .add(
                          signal,
                          Discrete.withDefaults()
                                  .method(METHODS.get(i))
                                  .fisher(cells[0], cells[1], cells[2], cells[3])
                              ::isRejected);
              });
      Bench.row(
          Stream.concat(
                  Stream.of((int) setting[0], (int) setting[1]),
                  IntStream.range(0, METHODS.size())
                      .mapToObj(
                          i ->
                              rates.get(i).power()
                                  + " ("
                                  + Bench.fixed(setting[2 + i], 3)
                                  + "), "
                                  + rates.get(i).fdr()))
              .toArray());
    }
  }
}
