package dev.winnow.benchmarks;

import java.nio.file.Path;
import java.util.List;

/** What the checks of assumptions cost, and the estimate of dispersion. */
final class ChecksBenchmarks {
  private static final long ROWS = 10_000_000;

  private ChecksBenchmarks() {}

  /** The checks cannot be switched off, so the peer is release 0.1.0, which has none. */
  static void cost() throws Exception {
    Path text = Bench.simulated("gwas", ROWS, "tsv");
    Path inflated = Bench.simulated("gwas", ROWS, "parquet", "--inflation", "1.1");
    beside("adjust, text", "adjust", text);
    beside("adjust, Parquet, with a check that fails", "adjust", inflated);
    beside("weighted, text", "weighted", text, "--covariate", "AF1");
    beside("posthoc with dkw, text", "posthoc", text, "--bound", "dkw", "--leaf-size", 1000);
    beside("discrete, text", "discrete", Bench.simulated("alleles", ROWS, "tsv"));
  }

  private static void beside(String name, Object... args) throws Exception {
    Bench.besideBaseline("winnow " + name + ", 10 million rows, 4 GB heap", 5, "4g", args);
  }

  static void dispersion() throws Exception {
    Path alleles = Bench.simulated("alleles", ROWS, "tsv", "--dispersion", "0.02");
    Path gwas = Bench.simulated("gwas", ROWS, "tsv");
    List<Bench.Timed> times =
        Bench.inTurn(
            3,
            List.of(
                () -> Bench.winnow("4g", "discrete", alleles, "--dispersion", "estimate"),
                () -> Bench.winnow("4g", "adjust", gwas)));
    Bench.report(
        "winnow discrete --dispersion estimate, 10 million sites, 4 GB heap", times.get(0));
    Bench.beside("winnow adjust, 10 million rows of text", times.get(1), times.get(0));
  }
}
