package dev.winnow.core.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.posthoc.Calibration;
import dev.winnow.core.internal.posthoc.Forest;
import dev.winnow.core.internal.posthoc.HomeCounts;
import dev.winnow.core.internal.posthoc.KeyBound;
import dev.winnow.core.internal.posthoc.PosthocProcedure;
import dev.winnow.core.internal.posthoc.RegionTree;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.PValueWarnings;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A calibration, which answers for any number of selections. Immutable. */
public final class PosthocBounds {
  private final PosthocProcedure procedure;
  private final double[] keys;
  private final int[] homes;
  private final RegionTree outline;
  private final Forest forest;
  private final SortedRun sorted;
  private final Calibration calibration;
  private final List<String> warnings;

  PosthocBounds(
      PosthocProcedure procedure,
      double[] keys,
      int[] order,
      Regions.Placed regions,
      List<String> ofOrder) {
    this.procedure = procedure;
    this.keys = keys;
    outline = regions.outline();
    homes = new int[keys.length];
    long[] own = new long[outline.size()];
    for (int i = 0; i < keys.length; i++) {
      homes[i] = regions.home().applyAsInt(i);
      if (homes[i] >= 0 && !Double.isNaN(keys[i])) own[homes[i]]++;
    }
    forest = Forest.of(outline.parents, own);
    double[] tags = new double[order.length];
    for (int k = 0; k < tags.length; k++) tags[k] = homes[order[k]];
    sorted = new SortedRun(KeySort.gather(keys, order), tags, 0, 0);
    Ranking ranking = Ranking.of(sorted);
    calibration = procedure.calibrate(ranking, forest, score -> forest.least(ranking, score));
    List<String> all = new ArrayList<>(ofOrder);
    FamilyStats stats = FamilyStats.of(ranking, ranking.size(), procedure.options.alpha);
    PValueWarnings.zeros(stats.zeros(), all::add);
    if (stats.lacksLargeValues()) all.add(PValueWarnings.needsAllTests(stats.largest()));
    warnings = List.copyOf(all);
  }

  /** The bound for the tests at these indices. Repeats and missing p-values do not count. */
  public SelectionBound of(int... indices) {
    int[] tests =
        Arrays.stream(Regions.requireIndices(indices, keys.length))
            .filter(i -> !Double.isNaN(keys[i]))
            .distinct()
            .toArray();
    long maxFalse = tests.length;
    if (calibration.byKeys != null)
      maxFalse -=
          calibration.byKeys.minTrue(Ranking.of(SortedRun.sort(KeySort.gather(keys, tests))));
    if (calibration.byRegions != null) {
      HomeCounts counts = new HomeCounts();
      for (int i : tests) counts.add(homes[i], 1);
      maxFalse = Math.min(maxFalse, calibration.byRegions.maxFalse(counts));
    }
    return new SelectionBound(tests.length, maxFalse);
  }

  /** The bound for all tests. */
  public SelectionBound all() {
    return of(IntStream.range(0, keys.length).toArray());
  }

  /** At index k − 1, the most false positives among the k smallest p-values. Ties go by index. */
  public int[] envelope() {
    return calibration.envelope(sorted);
  }

  /** Every region, each after those that contain it. */
  public List<RegionBound> regions() {
    long[] bounds =
        calibration.byRegions != null
            ? calibration.byRegions.zeta
            : asSelections(requireNonNull(calibration.byKeys));
    int[] depths = forest.depths();
    return IntStream.range(0, bounds.length)
        .mapToObj(r -> new RegionBound(outline.name(r), depths[r], forest.sizes[r], bounds[r]))
        .toList();
  }

  private long[] asSelections(KeyBound bound) {
    List<DoubleArrayList> members =
        Stream.generate(DoubleArrayList::new).limit(outline.size()).toList();
    for (int k = 0; k < sorted.keys.length && sorted.keys[k] <= bound.cutoff(); k++) {
      for (int r = (int) sorted.tags[k]; r >= 0; r = forest.parents[r])
        members.get(r).add(sorted.keys[k]);
    }
    return IntStream.range(0, outline.size())
        .mapToLong(
            r ->
                forest.sizes[r]
                    - bound.minTrue(Ranking.of(SortedRun.sort(members.get(r).toDoubleArray()))))
        .toArray();
  }

  /**
   * Whether Holm's procedure rejects the test in one of its regions. These rejections control the
   * family-wise error rate.
   *
   * @throws IllegalStateException unless the bound is {@code HOLM}
   */
  public boolean isRejected(int index) {
    if (procedure.options.bound != PosthocBound.HOLM)
      throw new IllegalStateException("Only the bound HOLM rejects single tests.");
    return requireNonNull(calibration.byRegions).holmRejects(keys[index], homes[index]);
  }

  /** Why the guarantee may not hold, such as leaves that follow the order of the p-values. */
  public List<String> warnings() {
    return warnings;
  }

  /** One sentence: what is controlled, under which assumption. */
  public String guarantee() {
    return procedure.guarantee();
  }
}
