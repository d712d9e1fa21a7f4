package dev.winnow.benchmarks;

import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.Adjustment;
import dev.winnow.core.hierarchy.Combination;
import dev.winnow.core.hierarchy.GroupDecisions;
import dev.winnow.core.hierarchy.Hierarchy;
import dev.winnow.core.hierarchy.TestGroup;
import dev.winnow.core.internal.simulate.LinkedSimulation;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.loci.Loci;
import dev.winnow.core.loci.LociFound;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Loci, genes and traits under linkage at level 0.05, beside the routes by which people get them
 * from tests.
 */
final class FindingsStudy {
  private static final int DRAWS = Integer.getInteger("draws", 200);
  private static final int BLOCK = LinkedSimulation.BLOCK;
  private static final long SPACING = 4000;

  private FindingsStudy() {}

  /**
   * P-values by trait and then by variant, and for each trait and block whether it has signal.
   * Blocks follow each other without a gap.
   */
  private record Drawn(double[] p, boolean[] signal, String[] chromosomes, long[] positions) {
    static Drawn of(LinkedSimulation simulation, long seed) {
      int size = (int) simulation.size();
      int traits = Math.max(1, simulation.traits());
      Drawn drawn =
          new Drawn(
              new double[traits * size],
              new boolean[traits * size / BLOCK],
              new String[size],
              new long[size]);
      AtomicInteger rows = new AtomicInteger();
      for (long chunk = 0; chunk < simulation.chunks(); chunk++)
        simulation.chunk(
            seed,
            chunk,
            (data, truth) -> {
              int row = rows.getAndIncrement();
              drawn.chromosomes[row] = data[0].toString();
              drawn.positions[row] = (Long) data[2];
              for (int t = 0; t < traits; t++) {
                drawn.p[t * size + row] = (Double) data[data.length - traits + t];
                drawn.signal[(t * size + row) / BLOCK] = (Boolean) truth[1 + t];
              }
            });
      return drawn;
    }

    /** Each test's group, where so many in a row are one. */
    int[] groups(int tests) {
      return IntStream.range(0, p.length).map(i -> i / tests).toArray();
    }
  }

  private static LinkedSimulation genome(
      int variants, double share, double correlation, long spacing) {
    return new LinkedSimulation(variants, 0, 1, share, correlation, BLOCK * spacing, spacing);
  }

  /**
   * A locus is false if its lead is linked to no signal, and a second one for a signal counts as a
   * repeat.
   */
  private record LociTally(Mean falseShare, Mean repeats, Mean found) {
    LociTally() {
      this(new Mean(), new Mean(), new Mean());
    }

    void add(Drawn drawn, LociFound result) {
      int[] blocks =
          result.loci().stream()
              .mapToInt(locus -> locus.lead() / BLOCK)
              .filter(block -> drawn.signal[block])
              .toArray();
      long distinct = Arrays.stream(blocks).distinct().count();
      falseShare.add((result.loci().size() - blocks.length) / Math.max(1.0, result.loci().size()));
      repeats.add((blocks.length - distinct) / Math.max(1.0, result.loci().size()));
      found.add((double) distinct);
    }

    String trueLoci() {
      return Bench.fixed(found.value(), 1);
    }
  }

  static void loci() {
    Bench.header(
        List.of(
            "Signals",
            "Linkage",
            "`--distance`",
            "FDR, BH and then clumping",
            "FDR, `loci`",
            "Repeats",
            "Warned",
            "True loci",
            "At 5e-8"));
    for (double share : new double[] {0, 0.005, 0.02, 0.1}) {
      for (double correlation : new double[] {0.5, 0.9, 0.99})
        loci(share, correlation, SPACING, 500_000);
    }
    loci(0.02, 0.99, 10 * SPACING, 500_000);
    loci(0.02, 0.99, 10 * SPACING, 2_000_000);
  }

  private static void loci(double share, double correlation, long spacing, long distance) {
    LociTally naive = new LociTally();
    LociTally own = new LociTally();
    LociTally fixed = new LociTally();
    Share warned = new Share();
    LinkedSimulation simulation = genome(100_000, share, correlation, spacing);
    Loci loci = Loci.withDefaults().distance(distance);
    Share.draws(
        share == 0 ? 5 * DRAWS : DRAWS,
        seed -> {
          Drawn drawn = Drawn.of(simulation, seed);
          Function<Loci, LociFound> run =
              method -> method.run(drawn.p, drawn.chromosomes, drawn.positions);
          LociFound found = run.apply(loci);
          own.add(drawn, found);
          warned.add(
              found.warnings().stream().anyMatch(warning -> warning.contains("twice --distance")));
          naive.add(
              drawn,
              run.apply(
                  loci.threshold(
                      Math.max(
                          Double.MIN_NORMAL, Adjust.withDefaults().run(drawn.p).threshold()))));
          fixed.add(drawn, run.apply(loci.threshold(5e-8)));
        });
    Bench.row(
        Bench.fixed(share * simulation.size() / BLOCK, 0),
        correlation + " over " + BLOCK * spacing / 1000 + " kb",
        Wording.count(distance),
        naive.falseShare,
        own.falseShare,
        own.repeats,
        warned,
        own.trueLoci(),
        fixed.trueLoci());
  }

  /**
   * The groups that each route names: one BH, BH in each group, and {@code hierarchy} by each rule.
   */
  private static void groups(String name, LinkedSimulation simulation, int tests, int draws) {
    List<Rates> rates = Stream.generate(Rates::new).limit(4).toList();
    Mean within = new Mean();
    Share.draws(
        draws,
        seed -> {
          Drawn drawn = Drawn.of(simulation, seed);
          boolean[] signal = new boolean[drawn.p.length / tests];
          for (int block = 0; block < drawn.signal.length; block++)
            signal[block * BLOCK / tests] |= drawn.signal[block];
          Adjustment pooled = Adjust.withDefaults().run(drawn.p);
          rates
              .get(0)
              .add(
                  signal,
                  group ->
                      IntStream.range(group * tests, (group + 1) * tests)
                          .anyMatch(pooled::isRejected));
          GroupDecisions simes = Hierarchy.withDefaults().run(drawn.p, drawn.groups(tests));
          List<TestGroup> groups = simes.groups();
          // BH rejects something in a group exactly where its Simes p-value is at most the level.
          rates.get(1).add(signal, group -> groups.get(group).pValue() <= 0.05);
          rates.get(2).add(signal, group -> groups.get(group).selected());
          List<TestGroup> bonferroni =
              Hierarchy.withDefaults()
                  .combine(Combination.BONFERRONI)
                  .run(drawn.p, drawn.groups(tests))
                  .groups();
          rates.get(3).add(signal, group -> bonferroni.get(group).selected());
          within.add(
              IntStream.range(0, signal.length)
                  .filter(group -> groups.get(group).selected())
                  .mapToDouble(
                      group ->
                          IntStream.range(group * tests, (group + 1) * tests)
                                  .filter(i -> simes.isRejected(i) && !drawn.signal[i / BLOCK])
                                  .count()
                              / (double) groups.get(group).rejected())
                  .average()
                  .orElse(0));
        });
    Bench.row(
        name,
        simulation.correlation(),
        rates.get(0).fdr(),
        rates.get(1).fdr(),
        rates.get(2).fdr(),
        rates.get(2).power(),
        within,
        rates.get(3).fdr(),
        rates.get(3).power());
  }

  private static void header(String things) {
    Bench.header(
        List.of(
            things + " with signal",
            "Linkage",
            "FDR, one BH",
            "FDR, BH in each",
            "FDR, `hierarchy`",
            "Power",
            "False share within",
            "FDR, `bonferroni`",
            "Power"));
  }

  static void genes() {
    header("Genes");
    for (double share : new double[] {0, 0.02, 0.1}) {
      for (double correlation : new double[] {0, 0.9, 0.99})
        groups(
            Bench.fixed(2000 * share, 0) + " of 2,000",
            genome(100_000, share, correlation, SPACING),
            BLOCK,
            share == 0 ? 5 * DRAWS : DRAWS);
    }
  }

  static void traits() {
    header("Traits");
    for (int active : new int[] {10, 50}) {
      for (double correlation : new double[] {0, 0.9})
        groups(
            active + " of 200",
            new LinkedSimulation(
                1000, 200, active / 200.0, 0.2, correlation, BLOCK * SPACING, SPACING),
            1000,
            DRAWS);
    }
  }

  /**
   * Each region has the variants of some blocks in a row, and starts one block after the last. A
   * variant is given once for each of its regions.
   */
  static void overlaps() {
    Bench.header(List.of("Regions of each variant", "Linkage", "FDR over regions", "Power"));
    for (int width : new int[] {2, 5}) {
      for (double correlation : new double[] {0, 0.9}) {
        Rates rates = new Rates();
        Share.draws(
            DRAWS,
            seed -> {
              Drawn drawn = Drawn.of(genome(50_000, 0.02, correlation, SPACING), seed);
              boolean[] signal = new boolean[drawn.signal.length - width + 1];
              for (int region = 0; region < signal.length; region++)
                signal[region] =
                    IntStream.range(region, region + width).anyMatch(block -> drawn.signal[block]);
              int tests = width * BLOCK;
              int[] regions =
                  IntStream.range(0, signal.length * tests).map(i -> i / tests).toArray();
              List<TestGroup> groups =
                  Hierarchy.withDefaults()
                      .run(
                          IntStream.range(0, regions.length)
                              .mapToDouble(i -> drawn.p[regions[i] * BLOCK + i % tests])
                              .toArray(),
                          regions)
                      .groups();
              rates.add(signal, region -> groups.get(region).selected());
            });
        Bench.row(width, correlation, rates.fdr(), rates.power());
      }
    }
  }
}
