package dev.winnow.benchmarks;

import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.AdjustMethod;
import dev.winnow.core.internal.simulate.GwasSimulation;
import dev.winnow.core.internal.simulate.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** Every method's error rates at level 0.05, on 1,000 independent tests. */
final class AdjustStudy {
  private static final int DRAWS = 10_000;

  private AdjustStudy() {}

  static void run() {
    Map<AdjustMethod, List<Rates>> rates = new TreeMap<>();
    for (double share : new double[] {0, 0.2}) {
      Simulation simulation = new GwasSimulation(1000, share, 3, GwasSimulation.Departures.NONE);
      for (AdjustMethod method : AdjustMethod.values())
        rates.computeIfAbsent(method, m -> new ArrayList<>()).add(new Rates());
      LongStream.rangeClosed(1, DRAWS)
          .parallel()
          .forEach(
              seed -> {
                double[] p = Kernels.column(simulation, seed, "P");
                boolean[] signal = Rates.signal(simulation, seed);
                rates.forEach(
                    (method, own) ->
                        own.get(own.size() - 1)
                            .add(signal, Adjust.withDefaults().method(method).run(p)::isRejected));
              });
    }
    Bench.header(List.of("Method", "No signal: FDR = FWER", "20% signal: FDR", "FWER", "Power"));
    rates.forEach(
        (method, own) ->
            Bench.row(
                method, own.get(0).fdr(), own.get(1).fdr(), own.get(1).fwer(), own.get(1).power()));
  }
}
