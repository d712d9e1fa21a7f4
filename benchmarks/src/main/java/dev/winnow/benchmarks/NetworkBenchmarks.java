package dev.winnow.benchmarks;

import dev.winnow.core.internal.simulate.NetworkSimulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** {@code network} beside noisySBM, noisysbmGGM and a plain copy. */
final class NetworkBenchmarks {
  private NetworkBenchmarks() {}

  static void core() throws Exception {
    GraphKernels.Graphs graphs = new GraphKernels.Graphs();
    Bench.Timed winnow = new Bench.Timed(Bench.kernel("vem"), new GraphKernels().vem(graphs));
    Bench.report("core VEM, 100 nodes, 1 to 3 blocks", winnow);
    Bench.beside(
        "noisySBM",
        Bench.timedInR(List.of("noisySBM"), "noisysbm.R", Bench.matrix("scores.csv", graphs.small)),
        winnow);
  }

  static void greedy() throws Exception {
    GraphKernels.Graphs graphs = new GraphKernels.Graphs();
    Bench.Timed winnow = new Bench.Timed(Bench.kernel("greedy"), new GraphKernels().greedy(graphs));
    Bench.report("core greedy ICL, one start on 400 nodes", winnow);
    Bench.beside(
        "noisysbmGGM",
        Bench.timedInR(
            List.of("noisysbmGGM"), "greedy.R", Bench.matrix("scores.csv", graphs.medium)),
        winnow);
  }

  /** Each build times the pass with its own benchmark. */
  static void pass() throws Exception {
    double entries = (double) GraphKernels.PASS_NODES * GraphKernels.PASS_NODES;
    String baseline = System.getenv("WINNOW_BASELINE");
    double own = Double.POSITIVE_INFINITY;
    double other = Double.POSITIVE_INFINITY;
    // A shared core halves this loop's speed for a whole round, so each build's best round counts.
    for (int round = 0; round < 5; round++) {
      own = Math.min(own, 1e9 * Bench.kernel("pass") / entries);
      if (baseline != null) other = Math.min(other, nanosecondsOf(baseline));
    }
    Bench.header(List.of("A pass on one core, at 4 blocks that are all possible for every node"));
    Bench.row(Bench.fixed(own, 1) + " ns for each entry of the matrix");
    if (baseline == null) return;
    Bench.row(
        Bench.fixed(other, 1)
            + " ns in the build of WINNOW_BASELINE; ratio "
            + Bench.fixed(own / other, 2));
  }

  private static double nanosecondsOf(String launcher) throws Exception {
    Path script = Path.of(launcher).toAbsolutePath().resolve("../../benchmarks/run").normalize();
    Matcher time =
        Pattern.compile("([\\d.]+) ns").matcher(Bench.run(Map.of(), script, "network-pass"));
    if (!time.find()) throw new IOException(script + " printed no time for network-pass.");
    return Double.parseDouble(time.group(1));
  }

  static void large() throws Exception {
    int nodes = 20_000;
    Path data = Bench.simulated("network", nodes, "parquet", "--blocks", "4", "--density", "0.2");
    List<Bench.Timed> times = WarmSpark.time("8g", 1, data, "copy", "network --format tsv");
    Bench.report("winnow network, 20,000 nodes in 4 blocks, 8 GB heap", times.get(1));
    Bench.beside("Plain Spark copy", times.get(0), times.get(1));
    NetworkSimulation truth = new NetworkSimulation(nodes, 4, 0.2, 1, 1);
    Map<String, Long> crossed =
        Files.readAllLines(Bench.path("result").resolve("nodes.tsv")).stream()
            .skip(1)
            .map(line -> line.split("\t", -1))
            .collect(
                Collectors.groupingBy(
                    cells ->
                        cells[1] + "/" + truth.blockOf(Long.parseLong(cells[0].substring(1)) - 1),
                    TreeMap::new,
                    Collectors.counting()));
    System.out.println("\nNodes by found/planted block: " + crossed);
  }
}
