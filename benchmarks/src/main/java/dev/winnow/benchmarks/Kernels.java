package dev.winnow.benchmarks;

import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.discrete.Discrete;
import dev.winnow.core.discrete.DiscreteDecisions;
import dev.winnow.core.internal.cluster.Components;
import dev.winnow.core.internal.cluster.Em;
import dev.winnow.core.internal.cluster.Em.EmState;
import dev.winnow.core.internal.cluster.Points;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.KMeans;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.simulate.CountsSimulation;
import dev.winnow.core.internal.simulate.ExpressionSimulation;
import dev.winnow.core.internal.simulate.GroupedSimulation;
import dev.winnow.core.internal.simulate.GwasSimulation;
import dev.winnow.core.internal.simulate.LocalizedSimulation;
import dev.winnow.core.internal.simulate.MixtureSimulation;
import dev.winnow.core.internal.simulate.MixtureSimulation.ClusterShape;
import dev.winnow.core.internal.simulate.Simulation;
import dev.winnow.core.permute.Permute;
import dev.winnow.core.permute.PermutedTests;
import dev.winnow.core.posthoc.Posthoc;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.RegionFamily;
import dev.winnow.core.posthoc.Regions;
import dev.winnow.core.weighted.Weighted;
import dev.winnow.core.weighted.WeightedDecisions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The methods of {@code core}, warm. */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 5)
@Measurement(iterations = 9)
@Fork(
    value = 1,
    jvmArgs = {
      "-Xms6g",
      "-Xmx6g",
      "-XX:+UseParallelGC",
      "-XX:+UseTransparentHugePages",
      "-XX:+AlwaysPreTouch"
    })
public class Kernels {
  /** The p-values of a simulated GWAS of ten million variants. */
  @State(Scope.Benchmark)
  public static class Gwas {
    final double[] p =
        column(GwasSimulation.standard(10_000_000, GwasSimulation.Departures.NONE), 1, "P");
  }

  /** 100,000 tables of coverage about 30. */
  @State(Scope.Benchmark)
  public static class Counts {
    private final int[][] cells =
        counts(CountsSimulation.standard(100_000, CountsSimulation.Design.SEQUENCING, 0), 1);
    final int[] a = cells[0];
    final int[] b = cells[1];
    final int[] c = cells[2];
    final int[] d = cells[3];
  }

  /** A million tests in 20 groups. */
  @State(Scope.Benchmark)
  public static class Groups {
    final double[] p = column(GroupedSimulation.standard(1_000_000), 1, "p");
    final int[] group = whole(column(GroupedSimulation.standard(1_000_000), 1, "group"));
  }

  /** A million tests along a genome. */
  @State(Scope.Benchmark)
  public static class Localized {
    final double[] p = column(LocalizedSimulation.standard(1_000_000), 1, "p");
  }

  /** Two groups of 50 samples, with 20,000 features in blocks. */
  @State(Scope.Benchmark)
  public static class Expression {
    final PermuteStudy.DrawnGroups groups =
        PermuteStudy.DrawnGroups.of(new ExpressionSimulation(20_000, 100, 50, 50, 0.5, 1, 1), 1);
  }

  /** A million rows of 10 features in 5 clusters, with a start from k-means. */
  @State(Scope.Benchmark)
  public static class Mixed {
    final double[][] columns =
        columns(
            new MixtureSimulation(1_000_000, 10, 5, 4, ClusterShape.ROUND),
            1,
            IntStream.rangeClosed(1, 10).mapToObj(f -> "x" + f).toArray(String[]::new));
    private final double[][] first = Arrays.copyOf(Vectors.transpose(columns), 2000);
    final Em em = new Em(CovarianceForm.FULL, DoubleStream.generate(() -> 1).limit(10).toArray());
    final Components start =
        em.start(
            first,
            new KMeans(first, 5, RandomStreams.of(1, 1)).labels,
            5,
            Double.POSITIVE_INFINITY);
  }

  static double[][] columns(Simulation simulation, long seed, String... names) {
    int[] places =
        Stream.of(names)
            .mapToInt(
                simulation.dataFields().stream().map(Simulation.Field::name).toList()::indexOf)
            .toArray();
    double[][] columns = new double[names.length][Math.toIntExact(simulation.size())];
    int[] row = {0};
    for (long chunk = 0; chunk < simulation.chunks(); chunk++) {
      simulation.chunk(
          seed,
          chunk,
          (data, truth) -> {
            for (int c = 0; c < places.length; c++)
              columns[c][row[0]] = ((Number) data[places[c]]).doubleValue();
            row[0]++;
          });
    }
    return columns;
  }

  static double[] column(Simulation simulation, long seed, String name) {
    return columns(simulation, seed, name)[0];
  }

  static int[] whole(double[] values) {
    return Arrays.stream(values).mapToInt(value -> (int) value).toArray();
  }

  static int[][] counts(Simulation simulation, long seed) {
    return Arrays.stream(columns(simulation, seed, "a", "b", "c", "d"))
        .map(Kernels::whole)
        .toArray(int[][]::new);
  }

  @Benchmark
  public DiscreteDecisions ahsu(Counts tables) {
    return Discrete.withDefaults().fisher(tables.a, tables.b, tables.c, tables.d);
  }

  @Benchmark
  public WeightedDecisions cross(Groups data) {
    return Weighted.withDefaults().byGroup(data.p, data.group);
  }

  @Benchmark
  public int[] dkw(Localized data) {
    return Posthoc.withDefaults()
        .bound(PosthocBound.DKW)
        .regions(Regions.leaves(PosthocBenchmarks.LEAF_SIZE, RegionFamily.TREE))
        .calibrate(data.p)
        .envelope();
  }

  @Benchmark
  public PermutedTests permute(Expression data) {
    return Permute.withDefaults().run(data.groups.samples(), data.groups.design());
  }

  @Benchmark
  public EmState em(Mixed data) {
    return data.em.step(Partitioned.of(List.of(new Points(data.columns))), data.start);
  }

  @Benchmark
  public double[] bh(Gwas data) {
    return Adjust.withDefaults().run(data.p).adjustedPValues();
  }
}
