package dev.winnow.benchmarks;

import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.simulate.LocalizedSimulation;
import dev.winnow.core.internal.simulate.Simulation;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.posthoc.Posthoc;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.RegionFamily;
import dev.winnow.core.posthoc.Regions;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The setting of Durand (2018), section 4.5: 12,800 tests, leaves of 100, signal in the first 8.
 */
final class PosthocStudy {
  private static final int DRAWS = 1000;
  private static final int TESTS = 12_800;

  /** Fisher's bound costs a pass for each selection, so all are judged on these two. */
  private static final int TOP = 800;

  private PosthocStudy() {}

  static void run() {
    Posthoc plain = Posthoc.withDefaults();
    Posthoc tree = plain.regions(Regions.leaves(100, RegionFamily.TREE));
    Map<String, Posthoc> bounds = new LinkedHashMap<>();
    bounds.put("bonferroni", plain.bound(PosthocBound.BONFERRONI));
    bounds.put("simes", plain.bound(PosthocBound.SIMES));
    bounds.put("ari", plain);
    bounds.put("fisher", plain.bound(PosthocBound.FISHER));
    bounds.put(
        "dkw partition",
        plain.bound(PosthocBound.DKW).regions(Regions.leaves(100, RegionFamily.PARTITION)));
    bounds.put("dkw tree", tree.bound(PosthocBound.DKW));
    bounds.put("holm refined", tree.bound(PosthocBound.HOLM).refine(true));
    bounds.put("hybrid", tree.bound(PosthocBound.HYBRID));
    Bench.header(Stream.concat(Stream.of("Mean", "Share"), bounds.keySet().stream()).toList());
    row(bounds, 0, 0);
    for (double mean : new double[] {2, 3, 4}) {
      for (double share : new double[] {0.5, 0.75, 0.9, 1}) row(bounds, mean, share);
    }
  }

  private static void row(Map<String, Posthoc> bounds, double mean, double share) {
    Simulation simulation = new LocalizedSimulation(TESTS, share, mean);
    boolean[] signal = Rates.signal(simulation, 1);
    int[] nulls = IntStream.range(0, TESTS).filter(i -> !signal[i]).toArray();
    List<long[]> draws =
        LongStream.rangeClosed(1, DRAWS)
            .parallel()
            .mapToObj(
                seed -> {
                  double[] p = Kernels.column(simulation, seed, "p");
                  int[] top = Arrays.copyOf(KeySort.order(p), TOP);
                  // Some bound is wrong exactly when that on the set of all nulls is.
                  return bounds.values().stream()
                      .map(bound -> bound.calibrate(p))
                      .flatMapToLong(
                          fit ->
                              LongStream.of(
                                  fit.of(nulls).minTrue() == 0 ? 1 : 0, fit.of(top).minTrue()))
                      .toArray();
                })
            .toList();
    IntToDoubleFunction average =
        figure -> draws.stream().mapToLong(draw -> draw[figure]).average().orElseThrow();
    Bench.row(
        Stream.concat(
                Stream.of(Wording.plain(mean), Wording.plain(share)),
                IntStream.range(0, bounds.size())
                    .mapToObj(
                        b ->
                            Bench.fixed(average.applyAsDouble(2 * b), 3)
                                + " / "
                                + Bench.fixed(average.applyAsDouble(2 * b + 1), 0)))
            .toArray());
  }
}
