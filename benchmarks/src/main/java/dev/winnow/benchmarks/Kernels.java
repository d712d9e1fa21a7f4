package dev.winnow.benchmarks;

import dev.winnow.core.adjust.Adjust;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import dev.winnow.core.simulate.internal.GwasSimulation;
import dev.winnow.core.simulate.internal.Simulation;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The methods of {@code core}, warm and on one thread. */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 5)
@Measurement(iterations = 9)
@Fork(value = 1, jvmArgsAppend = {"-Xms4g", "-Xmx4g", "-XX:+AlwaysPreTouch"})
public class Kernels {
  /** The p-values of a simulated GWAS of ten million variants. */
  @State(Scope.Benchmark)
  public static class Gwas {
    final double[] p = column(GwasSimulation.standard(10_000_000), 1, "P");
  }

  static double[] column(Simulation simulation, long seed, String name) {
    int column = simulation.dataFields().stream().map(Simulation.Field::name).toList().indexOf(name);
    DoubleArrayList values = new DoubleArrayList();
    for (long chunk = 0; chunk < simulation.chunks(); chunk++) simulation.chunk(seed, chunk, (data, truth) -> values.add(((Number) data[column]).doubleValue()));
    return values.toDoubleArray();
  }

  @Benchmark
  public double[] bh(Gwas data) {
    return Adjust.withDefaults().run(data.p).adjustedPValues();
  }
}
