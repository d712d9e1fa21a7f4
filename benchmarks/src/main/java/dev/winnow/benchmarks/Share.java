package dev.winnow.benchmarks;

import java.util.function.LongConsumer;
import java.util.stream.LongStream;

/** How often something happens over the draws of a study. */
final class Share {
  private long times;
  private long draws;

  /** Runs the draws of one setting on all cores, each with its own seed. */
  static void draws(int count, LongConsumer draw) {
    LongStream.rangeClosed(1, count).parallel().forEach(draw);
  }

  synchronized void add(boolean happened) {
    if (happened) times++;
    draws++;
  }

  /** The percentage with its standard error. */
  @Override
  public synchronized String toString() {
    double share = (double) times / draws;
    return Bench.fixed(100 * share, 0)
        + " ± "
        + Bench.fixed(100 * Math.sqrt(share * (1 - share) / draws), 0)
        + "%";
  }
}
