package dev.winnow.benchmarks;

import dev.winnow.core.internal.simulate.NetworkSimulation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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

  static void pass() throws Exception {
    Bench.header(List.of("A pass on one core, at 4 blocks that are all possible for every node"));
    Bench.row(
        Bench.fixed(
                1e9 * Bench.kernel("pass") / GraphKernels.PASS_NODES / GraphKernels.PASS_NODES, 1)
            + " ns for each entry of the matrix");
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
