package dev.winnow.benchmarks;

import java.nio.file.Path;
import java.util.List;

/** {@code consensus} beside a plain copy. */
final class ConsensusBenchmarks {
  private ConsensusBenchmarks() {}

  static void large() throws Exception {
    for (String density : List.of("0.0014", "0.0056")) {
      Path data =
          Bench.simulated("networks", 50_000, "parquet", "--networks", "50", "--density", density);
      List<Bench.Timed> times = WarmSpark.time("4g", 1, data, "copy", "consensus");
      Bench.report(
          "winnow consensus, 50,000 nodes, 50 networks, "
              + (density.equals("0.0014") ? 25 : 100)
              + " million edges, 4 GB heap",
          times.get(1));
      Bench.beside("Plain Spark copy", times.get(0), times.get(1));
      System.out.println();
    }
  }
}
