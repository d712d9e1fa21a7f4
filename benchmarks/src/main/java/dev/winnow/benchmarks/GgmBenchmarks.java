package dev.winnow.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** {@code ggm} beside SILGGM, and at 10,000 variables. */
final class GgmBenchmarks {
  private GgmBenchmarks() {}

  static void core() throws Exception {
    GraphKernels.Samples samples = new GraphKernels.Samples();
    Bench.Timed winnow =
        new Bench.Timed(
            Bench.kernel("nodewise"),
            Stream.of(new GraphKernels().nodewise(samples))
                    .flatMapToDouble(Arrays::stream)
                    .filter(x -> Math.abs(x) > 4)
                    .count()
                / 2);
    Bench.report("core nodewise statistic, n = 200, p = 1,000; scores beyond 4", winnow);
    Bench.beside(
        "SILGGM",
        Bench.timedInR(List.of("SILGGM"), "silggm.R", Bench.matrix("samples.csv", samples.rows)),
        winnow);
  }

  static void large() throws Exception {
    Bench.besideBaseline(
        "winnow ggm, n = 200, p = 10,000, 8 GB heap",
        1,
        "8g",
        "ggm",
        Bench.simulated("ggm", 10_000, "tsv"));
  }
}
