package dev.winnow.benchmarks;

import dev.winnow.core.discrete.Discrete;
import dev.winnow.core.discrete.DiscreteDecisions;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.simulate.AllelesSimulation;
import dev.winnow.core.internal.simulate.CountsSimulation;
import dev.winnow.core.internal.simulate.Simulation;
import dev.winnow.core.internal.text.Wording;
import java.util.List;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.IntUnaryOperator;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** {@code discrete} on overdispersed counts: its check, and the beta-binomial null. */
final class DispersionStudy {
  private static final int SIZE = 20_000;

  private DispersionStudy() {}

  static void estimate() {
    Bench.header(
        List.of(
            "Sites",
            "Coverage",
            "Signal",
            "ρ",
            "Mean estimate",
            "FDR",
            "Power",
            "Power at the true ρ",
            "In doubt"));
    for (double rho : new double[] {0, 0.005, 0.02, 0.05}) {
      for (double share : new double[] {0, 0.02, 0.1})
        estimate(
            new AllelesSimulation(SIZE, 60, share, 0.85, rho),
            share == 0 ? 100 : share < 0.1 ? 40 : 20);
    }
    for (double rho : new double[] {0.005, 0.02, 0.05})
      estimate(new AllelesSimulation(SIZE, 30, 0.1, 0.75, rho), 20);
    estimate(new AllelesSimulation(SIZE, 200, 0.1, 0.65, 0.005), 20);
    for (double rho : new double[] {0.02, 0.05})
      estimate(new AllelesSimulation(SIZE, 60, 0.1, 0.85, rho, 0), 20);
    estimate(new AllelesSimulation(1000, 60, 0.1, 0.85, 0.02), 100);
  }

  private static void estimate(AllelesSimulation simulation, int draws) {
    Rates estimated = new Rates();
    Rates known = new Rates();
    DoubleAdder rho = new DoubleAdder();
    Share doubt = new Share();
    Share.draws(
        draws,
        seed -> {
          boolean[] signal = Rates.signal(simulation, seed);
          DiscreteDecisions result =
              binomial(Discrete.withDefaults().estimateDispersion(), simulation, seed);
          estimated.add(signal, result::isRejected);
          rho.add(result.dispersion() / draws);
          doubt.add(result.guaranteeInDoubt());
          known.add(
              signal,
              binomial(
                      Discrete.withDefaults().dispersion(simulation.dispersion()), simulation, seed)
                  ::isRejected);
        });
    Bench.row(
        Wording.count(simulation.size()),
        (int) simulation.coverage(),
        signal(simulation),
        Wording.plain(simulation.dispersion()),
        Bench.fixed(rho.sum(), 4),
        estimated.fdr(),
        estimated.power(),
        known.power(),
        doubt);
  }

  private static String signal(AllelesSimulation simulation) {
    if (simulation.signalShare() == 0) return "none";
    String kind = simulation.signalDispersion() == simulation.dispersion() ? "" : ", binomial";
    return Wording.brief(100 * simulation.signalShare()) + "% at " + simulation.imbalance() + kind;
  }

  private static DiscreteDecisions binomial(Discrete method, Simulation simulation, long seed) {
    double[][] counts = Kernels.columns(simulation, seed, "refCount", "altCount");
    return method.binomial(
        Kernels.whole(counts[0]), Kernels.whole(Vectors.add(counts[1], 1, counts[0])), 0.5);
  }

  static void check() {
    Bench.header(List.of("Test", "Rows", "Signal", "ρ", "FDR", "In doubt"));
    for (double share : new double[] {0, 0.1}) {
      for (double rho : new double[] {0, 0.0005, 0.001, 0.002, 0.005, 0.05})
        alleles(new AllelesSimulation(SIZE, 60, share, 0.85, rho));
    }
    for (int size : new int[] {200, 2000, 10_000_000})
      alleles(new AllelesSimulation(size, 60, 0.1, 0.85, 0));
    for (double[] signal : new double[][] {{0.3, 0.85}, {0.1, 0.7}, {0.1, 0.6}})
      alleles(new AllelesSimulation(SIZE, 60, signal[0], signal[1], 0));
    for (double rho : new double[] {0, 0.005, 0.007, 0.02})
      tables(CountsSimulation.standard(SIZE, CountsSimulation.Design.SEQUENCING, rho));
    tables(CountsSimulation.standard(1_000_000, CountsSimulation.Design.SEQUENCING, 0));
    tables(CountsSimulation.standard(SIZE, CountsSimulation.Design.TRIAL, 0));
    for (double spread : new double[] {0, 0.05, 0.1, 0.3}) poisson(spread);
  }

  private static void alleles(AllelesSimulation simulation) {
    row(
        "binomial",
        simulation.size(),
        signal(simulation),
        simulation.dispersion(),
        seed -> Rates.signal(simulation, seed),
        seed -> binomial(Discrete.withDefaults(), simulation, seed));
  }

  private static void tables(CountsSimulation simulation) {
    row(
        "fisher, " + simulation.design(),
        simulation.size(),
        "10%",
        simulation.dispersion(),
        seed -> Rates.signal(simulation, seed),
        seed -> {
          int[][] counts = Kernels.counts(simulation, seed);
          return Discrete.withDefaults().fisher(counts[0], counts[1], counts[2], counts[3]);
        });
  }

  /**
   * Expected counts run from 5 to 50, and each true rate is off by a log-normal factor. Every
   * twentieth is doubled.
   */
  private static void poisson(double spread) {
    boolean[] signal = new boolean[SIZE];
    for (int i = 0; i < SIZE; i += 20) signal[i] = true;
    double[] expected = IntStream.range(0, SIZE).mapToDouble(i -> 5 + i % 46).toArray();
    row(
        "poisson, rates off by " + Wording.brief(100 * spread) + "%",
        SIZE,
        "5%",
        Double.NaN,
        seed -> signal,
        seed -> {
          UniformRandomProvider random = RandomStreams.of(seed, 0);
          ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
          IntUnaryOperator count =
              i ->
                  PoissonSampler.of(
                          random,
                          expected[i] * (signal[i] ? 2 : 1) * Math.exp(spread * normal.sample()))
                      .sample();
          return Discrete.withDefaults()
              .poisson(IntStream.range(0, SIZE).map(count).toArray(), expected);
        });
  }

  private static void row(
      String test,
      long size,
      String signal,
      double rho,
      LongFunction<boolean[]> truth,
      LongFunction<DiscreteDecisions> run) {
    Rates rates = new Rates();
    Share doubt = new Share();
    Share.draws(
        size > SIZE ? 4 : 200,
        seed -> {
          DiscreteDecisions result = run.apply(seed);
          rates.add(truth.apply(seed), result::isRejected);
          doubt.add(result.guaranteeInDoubt());
        });
    Bench.row(
        test,
        Wording.count(size),
        signal,
        Double.isNaN(rho) ? "" : Wording.plain(rho),
        rates.fdr(),
        doubt);
  }
}
