package dev.winnow.benchmarks;

import dev.winnow.core.permute.PermutedTests;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** {@code permute} beside sanssouci and multtest, and at its largest sizes. */
final class PermuteBenchmarks {
  private PermuteBenchmarks() {}

  static void core() throws Exception {
    Kernels.Expression data = new Kernels.Expression();
    Path file = Bench.matrix("expression.csv", data.groups.samples());
    PermutedTests found = new Kernels().permute(data);
    double seconds = Bench.kernel("permute");
    Bench.Timed bounds = new Bench.Timed(seconds, found.all().minTrue());
    Bench.Timed maxT =
        new Bench.Timed(
            seconds, IntStream.range(0, found.pValues().length).filter(found::isRejected).count());
    Bench.report(
        "core, bounds and maxT, 1,000 shuffles of 20,000 features by 100 samples: the bound",
        bounds);
    Bench.beside(
        "sanssouci", Bench.timedInR(List.of("sanssouci"), "permute.R", file, "sanssouci"), bounds);
    Bench.beside("The same run: maxT", maxT, maxT);
    Bench.beside(
        "multtest", Bench.timedInR(List.of("multtest"), "permute.R", file, "multtest"), maxT);
  }

  /** Each at a quarter of its size too, to show how the time grows. */
  static void large() throws Exception {
    Path sheet =
        Files.write(
            Bench.path("sheet.tsv"),
            Stream.concat(
                    Stream.of("sample\tgroup"),
                    IntStream.range(0, 200).mapToObj(s -> "s" + s + "\t" + s % 2))
                .toList());
    List<Path> matrices = new ArrayList<>();
    List<Path> tables = new ArrayList<>();
    for (int share : new int[] {4, 1}) {
      matrices.add(
          table(
              "matrix",
              500_000 / share,
              Stream.concat(
                  Stream.of("concat('g', id) AS gene"),
                  IntStream.range(0, 200)
                      .mapToObj(
                          s ->
                              "float(randn("
                                  + 1000 * s
                                  + ") + IF(id % 100 = 0, "
                                  + s % 2
                                  + ", 0)) AS s"
                                  + s))));
      tables.add(
          table(
              "nulls",
              10_000_000 / share,
              Stream.concat(
                  Stream.of(
                      "concat('rs', id) AS SNP", "pow(rand(7), IF(id % 1000 = 0, 20, 1)) AS P"),
                  IntStream.range(0, 100)
                      .mapToObj(b -> "float(rand(" + 1000 * (b + 1) + ")) AS null_" + b))));
    }
    Bench.Timed small =
        Bench.winnow("4g", "permute", matrices.get(0), "--transpose", "--design-file", sheet);
    Bench.report("125,000 features by 200 samples, 4 GB", small);
    Bench.beside(
        "500,000 features",
        Bench.winnow("4g", "permute", matrices.get(1), "--transpose", "--design-file", sheet),
        small);
    small = Bench.winnow("4g", "permute", tables.get(0), "--null-columns", "null_*");
    Bench.report("2.5 million tests by 100 null columns, 4 GB", small);
    Bench.beside(
        "10 million tests",
        Bench.winnow("4g", "permute", tables.get(1), "--null-columns", "null_*"),
        small);
  }

  /**
   * Seeded columns as Parquet, made once. Spark adds the partition to a seed, so the seeds lie far
   * apart.
   */
  private static Path table(String name, long rows, Stream<String> columns) throws IOException {
    Path path = Bench.path(name + "-" + rows + ".parquet");
    if (Files.exists(path.resolve("_SUCCESS"))) return path;
    try (SparkSession spark = WarmSpark.session()) {
      spark
          .range(0, rows, 1, 16)
          .selectExpr(columns.toArray(String[]::new))
          .write()
          .mode("overwrite")
          .option("parquet.enable.dictionary", false)
          .option("compression", "none")
          .parquet(path.toString());
    }
    return path;
  }
}
