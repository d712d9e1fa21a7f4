package dev.winnow.benchmarks;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/**
 * Whole processes of {@code adjust} beside a short Polars script, and beside a copy of the input.
 */
final class PolarsBenchmarks {
  private static final int ROWS = 10_000_000;
  private static final int ROUNDS = Integer.getInteger("rounds", 5);

  private PolarsBenchmarks() {}

  static void text() throws Exception {
    beside("10 million rows of text", Bench.simulated("gwas", ROWS, "tsv"));
  }

  static void gzip() throws Exception {
    Path packed = Bench.path("gwas-" + ROWS + ".tsv.gz");
    if (!Files.exists(packed)) {
      Path unfinished = Bench.path("packing");
      try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(unfinished), 1 << 16)) {
        Files.copy(Bench.simulated("gwas", ROWS, "tsv"), out);
      }
      Files.move(unfinished, packed);
    }
    beside("10 million rows of gzip", packed);
  }

  static void bgzip() throws Exception {
    beside("10 million rows of bgzip", Bench.simulated("gwas", ROWS, "tsv.gz"));
  }

  static void parquet() throws Exception {
    beside("30 million rows of Parquet", Bench.simulated("gwas", 3L * ROWS, "parquet"));
  }

  private static void beside(String name, Path data) throws Exception {
    List<Callable<Bench.Timed>> contenders =
        new ArrayList<>(
            List.of(
                () -> Bench.winnow("", "adjust", data, "--no-report"),
                () -> writing("cp", "-r", data)));
    if (Bench.succeeds(Bench.PYTHON, "-c", "import polars"))
      contenders.add(() -> writing(Bench.PYTHON, Bench.peer("polars_bh.py"), data));
    List<Bench.Timed> times = Bench.inTurn(ROUNDS, contenders);
    Bench.report("winnow adjust, " + name, times.get(0));
    Bench.beside("Polars", times.size() > 2 ? times.get(2) : null, times.get(0));
    Bench.beside("A copy of the input", times.get(1), times.get(0));
  }

  /** Runs a command whose last argument is its output, where Winnow's was. */
  private static Bench.Timed writing(Object... command) throws Exception {
    Bench.delete(Bench.path("result"));
    return Bench.process(
        Map.of(), Stream.concat(Stream.of(command), Stream.of(Bench.path("result"))).toArray());
  }
}
