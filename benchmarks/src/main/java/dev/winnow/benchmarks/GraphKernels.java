package dev.winnow.benchmarks;

import dev.winnow.core.ggm.Ggm;
import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.internal.blockmodel.ScorePass;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.simulate.Distortion;
import dev.winnow.core.internal.simulate.GgmSimulation;
import dev.winnow.core.internal.simulate.NetworkSimulation;
import dev.winnow.core.network.Network;
import dev.winnow.core.network.NetworkAlgorithm;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The methods of {@code core} on graphs, warm. */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 5)
@Measurement(iterations = 9)
@Fork(
    value = 1,
    jvmArgs = {"-Xms2g", "-Xmx2g", "-XX:+UseParallelGC", "-XX:+AlwaysPreTouch"})
public class GraphKernels {
  static final int PASS_NODES = 8000;

  /** The paper's first scenario, on 100 and 400 nodes. */
  @State(Scope.Benchmark)
  public static class Graphs {
    final double[][] small = scores(100);
    final double[][] medium = scores(400);
  }

  /** A pass at four blocks, where every node may be in each. */
  @State(Scope.Benchmark)
  public static class Large {
    final Supplier<ScorePass> pass = ScorePass.hardest(Strip.of(0, scores(PASS_NODES)), 4);
  }

  /** 200 samples of 1,000 variables in hubs. */
  @State(Scope.Benchmark)
  public static class Samples {
    final double[][] rows =
        GgmStudy.samples(
            new GgmSimulation(1000, 200, GgmSimulation.Graph.HUB, Distortion.NONE, 1), 1);
  }

  private static double[][] scores(int nodes) {
    double[] values = Kernels.column(new NetworkSimulation(nodes, 2, 1, 1, 1), 1, "value");
    double[][] scores = new double[nodes][nodes];
    for (int i = 0, k = 0; i < nodes; i++) {
      for (int j = i + 1; j < nodes; j++) {
        scores[i][j] = values[k++];
        scores[j][i] = scores[i][j];
      }
    }
    return scores;
  }

  @Benchmark
  public long vem(Graphs graphs) {
    return Network.withDefaults().alpha(0.1).blocks(1, 3).fit(graphs.small).discoveries();
  }

  @Benchmark
  public long greedy(Graphs graphs) {
    return Network.withDefaults()
        .alpha(0.1)
        .algorithm(NetworkAlgorithm.GREEDY)
        .restarts(1)
        .fit(graphs.medium)
        .discoveries();
  }

  @Benchmark
  public ScorePass pass(Large graph) {
    return graph.pass.get();
  }

  @Benchmark
  public double[][] nodewise(Samples samples) {
    return Ggm.withDefaults().statistic(GgmStatistic.NODEWISE).scores(samples.rows);
  }
}
