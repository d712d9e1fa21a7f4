package dev.winnow.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** {@code weighted} beside IHW and beside {@code adjust}. */
final class WeightedBenchmarks {
  private WeightedBenchmarks() {}

  static void core() throws Exception {
    Kernels.Groups data = new Kernels.Groups();
    Path file =
        Files.write(
            Bench.path("grouped.csv"),
            IntStream.range(0, data.p.length)
                .mapToObj(i -> data.p[i] + "," + data.group[i])
                .toList());
    Bench.Timed winnow =
        new Bench.Timed(Bench.kernel("cross"), new Kernels().cross(data).rejected());
    Bench.report("core cross, a million tests in 20 groups", winnow);
    Bench.beside("IHW with its defaults", Bench.timedInR(List.of("IHW"), "ihw.R", file), winnow);
  }

  static void large() throws Exception {
    Path data = Bench.simulated("grouped", 10_000_000, "tsv");
    List<Bench.Timed> times =
        Bench.inTurn(
            1,
            List.of(
                () ->
                    Bench.winnow(
                        "2g", "weighted", data, "--group-column", "group", "--method", "addow"),
                () -> Bench.winnow("2g", "adjust", data)));
    Bench.report("winnow weighted, exact ADDOW, 10 million rows of text, 2 GB heap", times.get(0));
    Bench.beside("winnow adjust on the same file", times.get(1), times.get(0));
  }
}
