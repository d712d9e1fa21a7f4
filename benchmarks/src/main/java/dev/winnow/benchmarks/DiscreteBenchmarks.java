package dev.winnow.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** {@code discrete} beside DiscreteFDR and beside {@code adjust}. */
final class DiscreteBenchmarks {
  private DiscreteBenchmarks() {}

  static void core() throws Exception {
    Kernels.Counts counts = new Kernels.Counts();
    Path file =
        Files.write(
            Bench.path("tables.csv"),
            IntStream.range(0, counts.a.length)
                .mapToObj(
                    i -> counts.a[i] + "," + counts.b[i] + "," + counts.c[i] + "," + counts.d[i])
                .toList());
    Bench.Timed winnow =
        new Bench.Timed(Bench.kernel("ahsu"), new Kernels().ahsu(counts).rejected());
    Bench.report("core Fisher tests and AHSU, 100,000 tables", winnow);
    Bench.beside(
        "DiscreteTests and DiscreteFDR",
        Bench.timedInR(List.of("DiscreteTests", "DiscreteFDR"), "ahsu.R", file),
        winnow);
  }

  static void large() throws Exception {
    Path tables = Bench.simulated("counts", 10_000_000, "tsv");
    Path gwas = Bench.simulated("gwas", 10_000_000, "tsv");
    List<Bench.Timed> times =
        Bench.inTurn(
            3,
            List.of(
                () -> Bench.winnow("4g", "discrete", tables, "--counts", "a,b,c,d"),
                () -> Bench.winnow("4g", "adjust", gwas)));
    Bench.report("winnow discrete, 10 million tables of text, 4 GB heap", times.get(0));
    Bench.beside("winnow adjust, 10 million rows of text", times.get(1), times.get(0));
  }

  static void biobank() throws Exception {
    Path tables = Bench.simulated("counts", 1_000_000, "tsv", "--design", "biobank");
    Bench.report(
        "winnow discrete, a million biobank tables, 4 GB heap",
        Bench.winnow("4g", "discrete", tables, "--counts", "a,b,c,d"));
  }
}
