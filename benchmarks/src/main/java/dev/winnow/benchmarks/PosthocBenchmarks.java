package dev.winnow.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** {@code posthoc} beside sanssouci and beside {@code adjust}. */
final class PosthocBenchmarks {
  static final int LEAF_SIZE = 1000;

  private PosthocBenchmarks() {}

  static void core() throws Exception {
    Kernels.Localized data = new Kernels.Localized();
    Path file =
        Files.write(
            Bench.path("localized.txt"), Arrays.stream(data.p).mapToObj(Double::toString).toList());
    int[] envelope = new Kernels().dkw(data);
    Bench.Timed winnow =
        new Bench.Timed(Bench.kernel("dkw"), envelope.length - envelope[envelope.length - 1]);
    Bench.report("core DKW tree and envelope, a million tests", winnow);
    Bench.beside(
        "sanssouci", Bench.timedInR(List.of("sanssouci"), "sanssouci.R", file, LEAF_SIZE), winnow);
  }

  static void large() throws Exception {
    Path data = Bench.simulated("localized", 100_000_000, "parquet");
    List<Bench.Timed> times =
        Bench.inTurn(
            1,
            List.of(
                () ->
                    Bench.winnow("4g", "posthoc", data, "--bound", "dkw", "--leaf-size", LEAF_SIZE),
                () -> Bench.winnow("4g", "adjust", data)));
    Bench.report("winnow posthoc, DKW tree, 100 million rows of Parquet, 4 GB heap", times.get(0));
    Bench.beside("winnow adjust on the same file", times.get(1), times.get(0));
  }
}
