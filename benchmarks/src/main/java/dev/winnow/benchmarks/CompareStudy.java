package dev.winnow.benchmarks;

import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.Adjustment;
import dev.winnow.core.compare.Change;
import dev.winnow.core.compare.Compare;
import dev.winnow.core.compare.Comparison;
import dev.winnow.core.compare.RunOfTests;
import dev.winnow.core.internal.simulate.GwasSimulation;
import dev.winnow.core.internal.simulate.GwasSimulation.Departures;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * A cohort grows, and BH at 0.05 runs before and after. How false are the new findings, and how
 * often is the bound on them wrong?
 */
final class CompareStudy {
  private static final int DRAWS = Integer.getInteger("draws", 400);
  private static final int VARIANTS = 10_000;

  private CompareStudy() {}

  static void run() {
    Bench.header(
        List.of(
            "Signals",
            "Linked in blocks of",
            "Growth",
            "New findings",
            "False among them",
            "`min_true_gained`",
            "Wrong"));
    for (int linkage : new int[] {1, 20}) {
      run(0, linkage, 0.1);
      for (double growth : new double[] {0.1, 1}) {
        for (double share : new double[] {0.02, 0.2}) run(share, linkage, growth);
      }
    }
  }

  private static void run(double share, int linkage, double growth) {
    Mean come = new Mean();
    Mean falseShare = new Mean();
    Mean bound = new Mean();
    Mean wrong = new Mean();
    Share.draws(
        share == 0 ? 5 * DRAWS : DRAWS,
        seed -> {
          boolean[] signal = new boolean[VARIANTS];
          RunOfTests old =
              tested(
                  new GwasSimulation(
                      VARIANTS, share, 3.5, new Departures(linkage, 0.9, 1, seed, 0)),
                  seed,
                  signal);
          RunOfTests latest =
              tested(
                  new GwasSimulation(
                      VARIANTS, share, 3.5, new Departures(linkage, 0.9, 1, seed, growth)),
                  seed,
                  signal);
          Comparison found = Compare.withDefaults().run(old, latest);
          long gained = found.count(Change.GAINED);
          long real =
              IntStream.range(0, VARIANTS)
                  .filter(i -> signal[i] && latest.rejected()[i] && !old.rejected()[i])
                  .count();
          come.add((double) gained);
          falseShare.add((double) (gained - real) / Math.max(1, gained));
          bound.add((double) found.minTrueGained());
          wrong.add(found.minTrueGained() > real ? 1 : 0);
        });
    Bench.row(
        Bench.fixed(share * VARIANTS, 0),
        linkage,
        Bench.fixed(100 * growth, 0) + "%",
        Bench.fixed(come.value(), 1),
        falseShare,
        Bench.fixed(bound.value(), 1),
        wrong);
  }

  private static RunOfTests tested(GwasSimulation simulation, long seed, boolean[] signal) {
    RunOfTests run =
        new RunOfTests(new String[VARIANTS], new double[VARIANTS], new boolean[VARIANTS]);
    AtomicInteger rows = new AtomicInteger();
    for (long chunk = 0; chunk < simulation.chunks(); chunk++)
      simulation.chunk(
          seed,
          chunk,
          (data, truth) -> {
            int row = rows.getAndIncrement();
            run.keys()[row] = (String) truth[0];
            run.pValues()[row] = (Double) data[data.length - 1];
            signal[row] = (Boolean) truth[1];
          });
    Adjustment adjusted = Adjust.withDefaults().run(run.pValues());
    for (int row = 0; row < VARIANTS; row++) run.rejected()[row] = adjusted.isRejected(row);
    return run;
  }
}
