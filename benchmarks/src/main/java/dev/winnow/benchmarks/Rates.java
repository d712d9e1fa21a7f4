package dev.winnow.benchmarks;

import dev.winnow.core.internal.simulate.Simulation;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;

/** Error rates and power over the draws of a study. */
final class Rates {
  private final Mean proportions = new Mean();
  private double anyFalse;
  private double power;
  private long draws;

  synchronized void add(boolean[] signal, IntPredicate rejected) {
    double found = 0;
    double wrong = 0;
    double signals = 0;
    for (int i = 0; i < signal.length; i++) {
      if (signal[i]) signals++;
      if (!rejected.test(i)) continue;
      if (signal[i]) found++;
      else wrong++;
    }
    proportions.add(wrong / Math.max(1, found + wrong));
    anyFalse += Math.min(1, wrong);
    power += found / Math.max(1, signals);
    draws++;
  }

  /** The false discovery rate with its standard error. */
  String fdr() {
    return proportions.toString();
  }

  synchronized String fwer() {
    return Bench.fixed(anyFalse / draws, 3);
  }

  synchronized String power() {
    return Bench.fixed(power / draws, 3);
  }

  /** The truth of a simulation whose last column of truth says whether a row holds signal. */
  static boolean[] signal(Simulation simulation, long seed) {
    boolean[] signal = new boolean[Math.toIntExact(simulation.size())];
    AtomicInteger row = new AtomicInteger();
    for (long chunk = 0; chunk < simulation.chunks(); chunk++)
      simulation.chunk(
          seed,
          chunk,
          (data, truth) -> signal[row.getAndIncrement()] = (Boolean) truth[truth.length - 1]);
    return signal;
  }
}
