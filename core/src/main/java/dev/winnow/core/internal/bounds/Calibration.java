package dev.winnow.core.internal.bounds;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.pvalue.KeyBound;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.posthoc.SelectionBound;
import java.io.Serializable;
import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The bounds by keys and by regions that all selections share. A selection gets the smaller. */
public final class Calibration implements Serializable {
  final @Nullable KeyBound byKeys;
  final @Nullable RegionLimits byRegions;
  private final RegionSet regions;

  public Calibration(
      RegionSet regions, @Nullable KeyBound byKeys, @Nullable RegionLimits byRegions) {
    this.regions = regions;
    this.byKeys = byKeys;
    this.byRegions = byRegions;
  }

  /** Keys above this show no real finding, so {@link #minTrueByKeys} need not be given them. */
  public double cutoff() {
    return requireNonNull(byKeys).cutoff();
  }

  public boolean usesKeys() {
    return byKeys != null;
  }

  /** The real findings that a selection's p-values show. */
  public long minTrueByKeys(Ranking selection) {
    return requireNonNull(byKeys).minTrue(selection);
  }

  /** The most nulls that the regions allow among a selection's tests. */
  public long maxFalseByRegions(HomeCounts selection) {
    return byRegions == null ? selection.total() : byRegions.maxFalse(selection);
  }

  /** A selection's bound, from what its p-values and its regions show. */
  public static SelectionBound combine(long size, long minTrueByKeys, long maxFalseByRegions) {
    return new SelectionBound(size, Math.min(size - minTrueByKeys, maxFalseByRegions));
  }

  /**
   * The most nulls in each region: its own ζ where regions are calibrated, and otherwise its bound
   * as a selection, from the real findings among its keys up to the cutoff.
   */
  public long[] regionBounds(Supplier<long[]> minTrueByKeys) {
    if (byRegions != null) return byRegions.zeta;
    long[] real = regions.size() == 0 ? new long[0] : minTrueByKeys.get();
    return IntStream.range(0, real.length).mapToLong(r -> regions.sizes[r] - real[r]).toArray();
  }

  /** Whether Holm's procedure rejects a test in one of its regions, where that calibrated them. */
  public boolean holmRejects(PlacedTests tests, int row) {
    return requireNonNull(byRegions).holmRejects(tests.keys()[row], tests.homes()[row]);
  }

  /** {@link #holmRejects} for each row, as 1 or 0; NaN for a row without a test. */
  public double[] holmDecisions(PlacedTests tests) {
    return IntStream.range(0, tests.keys().length)
        .mapToDouble(
            row -> Double.isNaN(tests.keys()[row]) ? Double.NaN : holmRejects(tests, row) ? 1 : 0)
        .toArray();
  }

  /** The bound on the first 1, 2, … of the family's smallest keys, tagged with their homes. */
  public int[] envelope(SortedRun smallest) {
    int[] bounds =
        byKeys == null ? new int[smallest.keys.length] : byKeys.minTrueOfSmallest(smallest);
    BitSet real = byRegions == null ? new BitSet() : byRegions.real(smallest);
    for (int i = 0, shown = 0; i < bounds.length; i++) {
      if (real.get(i)) shown++;
      bounds[i] = i + 1 - Math.max(bounds[i], shown);
    }
    return bounds;
  }
}
