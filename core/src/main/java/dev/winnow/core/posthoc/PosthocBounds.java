package dev.winnow.core.posthoc;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.Checked;
import dev.winnow.core.internal.assumptions.OrderedTests;
import dev.winnow.core.internal.assumptions.PValueArray;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.bounds.Calibration;
import dev.winnow.core.internal.bounds.Forest;
import dev.winnow.core.internal.bounds.HomeCounts;
import dev.winnow.core.internal.bounds.Overlaps;
import dev.winnow.core.internal.bounds.PlacedTests;
import dev.winnow.core.internal.bounds.RegionScore;
import dev.winnow.core.internal.bounds.RegionSet;
import dev.winnow.core.internal.bounds.RegionTree;
import dev.winnow.core.internal.bounds.ShortList;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.posthoc.PosthocChecks;
import dev.winnow.core.internal.posthoc.PosthocProcedure;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A calibration, which answers for any number of selections. Immutable. */
public final class PosthocBounds implements Checked {
  private final PosthocProcedure procedure;
  private final PlacedTests placed;
  private final RegionTree tree;
  private final RegionSet set;
  private final SortedRun sorted;
  private final Calibration calibration;
  private final Audit audit;

  PosthocBounds(
      PosthocProcedure procedure,
      PValueArray input,
      int[] order,
      Regions.Placed regions,
      boolean inLeaves,
      Remarks remarks) {
    double[] keys = input.keys();
    this.procedure = procedure;
    tree = regions.tree();
    placed = PlacedTests.of(0, keys, regions.home());
    long[] own = new long[regions.homes()];
    for (int home : placed.homes()) {
      if (home >= 0) own[home]++;
    }
    set = regions.regions().apply(own);
    double[] tags = new double[order.length];
    for (int k = 0; k < tags.length; k++) tags[k] = placed.homes()[order[k]];
    sorted = new SortedRun(KeySort.gather(keys, order), tags, 0, 0);
    Ranking ranking = Ranking.of(sorted);
    calibration = procedure.calibrate(ranking, set, this::least);
    input.checks().run(() -> PValueSurvey.of(ranking), 0, 1, remarks);
    PosthocChecks.run(
        procedure.options,
        order.length,
        () -> List.of(Partitioned.of(List.of(neighbours(inLeaves)))),
        remarks);
    audit = procedure.options.conclude(remarks);
  }

  private double[] least(RegionScore score) {
    if (set instanceof Forest forest) return forest.least(Ranking.of(sorted), score);
    return members(1).stream().mapToDouble(region -> Overlaps.least(region, score)).toArray();
  }

  /** Each region's keys up to a cutoff. */
  private List<Ranking> members(double cutoff) {
    List<DoubleArrayList> members =
        Stream.generate(DoubleArrayList::new).limit(set.size()).toList();
    placed.listRegions(set, cutoff, (region, key, home) -> members.get(region).add(key));
    return members.stream().map(keys -> Ranking.of(SortedRun.sort(keys.toDoubleArray()))).toList();
  }

  private OrderedTests neighbours(boolean inLeaves) {
    double[] keys = placed.keys();
    if (!procedure.options.usesRegions()) return OrderedTests.at(keys, row -> row);
    if (!inLeaves)
      return PosthocChecks.withinRegions(placed, 0, sorted.keys.length / set.distinct());
    return OrderedTests.at(
        Arrays.stream(keys).filter(key -> !Double.isNaN(key)).toArray(), rank -> rank);
  }

  /** The bound for the tests at these indices. Repeats and missing p-values do not count. */
  public SelectionBound of(int... indices) {
    double[] keys = placed.keys();
    int[] tests =
        Arrays.stream(Checks.indices(indices, keys.length))
            .filter(i -> !Double.isNaN(keys[i]))
            .distinct()
            .toArray();
    HomeCounts counts = new HomeCounts();
    for (int i : tests) counts.add(placed.homes()[i], 1);
    long real = calibration.usesKeys() ? minTrue(KeySort.gather(keys, tests)) : 0;
    return Calibration.combine(tests.length, real, calibration.maxFalseByRegions(counts));
  }

  private long minTrue(double[] selected) {
    return calibration.minTrueByKeys(Ranking.of(SortedRun.sort(selected)));
  }

  /** The bound for all tests. */
  public SelectionBound all() {
    return of(IntStream.range(0, placed.keys().length).toArray());
  }

  /** At index k − 1, the most false positives among the k smallest p-values. Ties go by index. */
  public int[] envelope() {
    return calibration.envelope(sorted);
  }

  /**
   * The length of the longest list of smallest p-values whose share of false ones is bounded by
   * this. Ties go by index.
   */
  public int withinFdp(double share) {
    return ShortList.length(envelope(), share);
  }

  /** Every region, each after those that contain it. */
  public List<RegionBound> regions() {
    long[] bounds = calibration.regionBounds(this::minTrueOfRegions);
    int[] depths = set.depths();
    return IntStream.range(0, bounds.length)
        .mapToObj(r -> new RegionBound(tree.name(r), depths[r], set.sizes[r], bounds[r]))
        .toList();
  }

  private long[] minTrueOfRegions() {
    return members(calibration.cutoff()).stream().mapToLong(calibration::minTrueByKeys).toArray();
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
    return calibration.holmRejects(placed, index);
  }

  /** Why the guarantee may not hold, such as leaves that follow the order of the p-values. */
  public List<String> warnings() {
    return audit.warnings();
  }

  @Override
  public List<AssumptionCheck> checks() {
    return audit.checks();
  }

  /** One sentence: what is controlled, under which assumption. */
  public String guarantee() {
    return procedure.guarantee();
  }
}
