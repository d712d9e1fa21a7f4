package dev.winnow.core.internal.bounds;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.bounds.DividedTests.Bundle;
import dev.winnow.core.internal.exec.Tasks.Shared;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.pvalue.ThresholdBound;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;

/** The bound on all p-values up to each of some cuts, from one pass over a sorted family. */
final class EnvelopeTail {
  /** So many smallest p-values, the key of the last, and the most nulls among them. */
  record EnvelopePoint(long size, double key, long bound) {}

  /** What one sorted run holds between each cut and the one before. */
  private static final class TailShare implements Serializable {
    /** By cut: pairs of a home, or −1 for none that matters, and its tests. */
    final long[][] counts;

    /** By cut, the most real findings that the keys alone show. */
    final long[] shown;

    TailShare(SortedRun run, double[] cuts, Calibration calibration) {
      counts = new long[cuts.length][];
      shown = new long[cuts.length];
      for (int j = 0, from = 0; j < cuts.length; j++) {
        int to = SortedIndex.countAtMost(run.keys, cuts[j]);
        HomeCounts homes = new HomeCounts();
        if (run.tags.length == 0 || calibration.byRegions == null) homes.add(-1, (long) to - from);
        else
          for (int i = from; i < to; i++)
            homes.add(calibration.byRegions.counted((int) run.tags[i]), 1);
        counts[j] =
            homes.counts.int2LongEntrySet().stream()
                .flatMapToLong(own -> LongStream.of(own.getIntKey(), own.getLongValue()))
                .toArray();
        if (calibration.byKeys instanceof ThresholdBound bound) {
          for (int i = from; i < to; i++)
            shown[j] = Math.max(shown[j], bound.shown(run.rank(i), run.keys[i]));
        }
        from = to;
      }
    }
  }

  private EnvelopeTail() {}

  /**
   * The cuts ascend to the largest key. Tests that their bundle's regions show to be real are taken
   * off; the top bounds the rest.
   */
  static List<EnvelopePoint> at(double[] cuts, DividedTests sorted, Shared<Calibration> shared) {
    List<TailShare> runs = sorted.all().map(run -> new TailShare(run, cuts, shared.get()));
    List<long[]> real = sorted.bundles().map(bundle -> realByCut(bundle, cuts, shared.get()));
    RegionLimits byRegions = shared.get().byRegions;
    RegionLimits upper = byRegions == null ? null : byRegions.on(sorted.division().top);
    HomeCounts doubtful = new HomeCounts();
    List<EnvelopePoint> points = new ArrayList<>();
    long size = 0;
    long shown = 0;
    for (int j = 0; j < cuts.length; j++) {
      for (TailShare run : runs) {
        for (int i = 0; i < run.counts[j].length; i += 2) {
          doubtful.add((int) run.counts[j][i], run.counts[j][i + 1]);
          size += run.counts[j][i + 1];
        }
        shown = Math.max(shown, run.shown[j]);
      }
      for (int b = 0; b < real.size(); b++)
        doubtful.add(sorted.division().bundles[b].above, -real.get(b)[j]);
      points.add(
          new EnvelopePoint(
              size,
              cuts[j],
              Calibration.combine(size, shown, upper == null ? size : upper.maxFalse(doubtful))
                  .maxFalse()));
    }
    return points;
  }

  /** How many tests the bundle's regions show to be real, between each cut and the one before. */
  private static long[] realByCut(Bundle bundle, double[] cuts, Calibration calibration) {
    BitSet real = requireNonNull(calibration.byRegions).on(bundle.regions()).real(bundle.run());
    long[] counts = new long[cuts.length];
    real.stream().forEach(i -> counts[SortedIndex.countBelow(cuts, bundle.run().keys[i])]++);
    return counts;
  }
}
