package dev.winnow.core.internal.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Tasks.Shared;
import dev.winnow.core.internal.posthoc.DividedTests.Bundle;
import dev.winnow.core.internal.posthoc.ForestDivision.Subforest;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.SimesBound;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.posthoc.SelectionBound;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.LongStream;

/**
 * The bound on the k smallest p-values, for a family of any size. Its head has every k, and is
 * worked out in one place. In its tail k grows by a hundredth at a time, and on to the end of its
 * ties, so that each set is given by a cut in the p-values.
 */
public final class Envelope implements Serializable {
  public static final int HEAD = 100_000;

  /** For each point: k, the key of the k-th smallest p-value, and the most nulls among the k. */
  public final long[] sizes;

  public final double[] keys;
  public final long[] bounds;

  private record EnvelopePoint(long size, double key, long bound) {}

  /** How many keys of a stretch of rows are below the head's last key, and how many equal it. */
  private static final class HeadShare implements Serializable {
    final long id;
    final long below;
    final long tied;

    HeadShare(PlacedTests tests, double last) {
      id = tests.id();
      below = Arrays.stream(tests.keys()).filter(key -> key < last).count();
      tied = Arrays.stream(tests.keys()).filter(key -> key == last).count();
    }
  }

  /** What one sorted run holds between each cut and the one before. */
  private static final class TailShare implements Serializable {
    /** By cut, the tests outside the top and then those in each of its homes; empty if none. */
    final long[][] counts;

    /** By cut, the most real findings that the keys alone show. */
    final long[] shown;

    TailShare(SortedRun run, double[] cuts, int regions, Calibration calibration) {
      counts = new long[cuts.length][0];
      shown = new long[cuts.length];
      for (int i = 0, j = 0; i < run.keys.length; i++) {
        while (run.keys[i] > cuts[j]) j++;
        if (counts[j].length == 0) counts[j] = new long[regions + 1];
        counts[j][run.tags.length == 0 ? 0 : (int) run.tags[i] + 1]++;
        if (calibration.byKeys instanceof SimesBound simes)
          shown[j] = Math.max(shown[j], simes.shown(run.rank(i), run.keys[i]));
      }
    }
  }

  private Envelope(List<EnvelopePoint> points) {
    sizes = points.stream().mapToLong(EnvelopePoint::size).toArray();
    keys = points.stream().mapToDouble(EnvelopePoint::key).toArray();
    bounds = points.stream().mapToLong(EnvelopePoint::bound).toArray();
  }

  /**
   * Takes the same tests in the order of the input and sorted. Fisher's bound has no tail, and
   * takes fewer tests than the usual head.
   */
  public static Envelope of(
      Partitioned<PlacedTests> placed,
      DividedTests sorted,
      Shared<Calibration> calibration,
      int headSize) {
    long m = sorted.all().size();
    int head = (int) Math.min(m, headSize);
    LongStream growing = LongStream.iterate(head, k -> k < m, k -> k + k / 100 + 1);
    long[] ranks = LongStream.concat(growing, LongStream.of(m)).toArray();
    double[] cuts = Arrays.stream(sorted.all().keysOfRanks(ranks)).distinct().toArray();
    SortedRun smallest = head(placed, cuts[0], head);
    int[] first = calibration.get().envelope(smallest);
    List<EnvelopePoint> points = new ArrayList<>();
    for (int i = 0; i < first.length; i++)
      points.add(new EnvelopePoint(i + 1L, smallest.keys[i], first[i]));
    if (head < m) addTail(points, sorted, calibration, cuts);
    return new Envelope(points);
  }

  /** The smallest keys up to {@code last}, tagged with their homes. Ties go by input order. */
  private static SortedRun head(Partitioned<PlacedTests> placed, double last, int size) {
    List<HeadShare> shares = placed.map(tests -> new HeadShare(tests, last));
    long room = size - shares.stream().mapToLong(share -> share.below).sum();
    Map<Long, Long> quotas = new HashMap<>();
    for (HeadShare share : shares) {
      if (room > 0 && share.tied > 0) quotas.put(share.id, room);
      room -= share.tied;
    }
    List<double[][]> keysAndHomes =
        placed.map(tests -> keysAndHomes(tests, last, quotas.getOrDefault(tests.id(), 0L)));
    IntFunction<double[]> joined =
        c -> keysAndHomes.stream().flatMapToDouble(part -> Arrays.stream(part[c])).toArray();
    return SortedRun.sort(joined.apply(0), joined.apply(1));
  }

  /** The tests with a key below {@code last}, and the first {@code quota} with that key. */
  private static double[][] keysAndHomes(PlacedTests tests, double last, long quota) {
    double[] keys = tests.keys();
    IntArrayList rows = new IntArrayList();
    for (int row = 0; row < keys.length; row++) {
      if (keys[row] < last || (keys[row] == last && quota-- > 0)) rows.add(row);
    }
    double[] homes = rows.intStream().mapToDouble(row -> tests.homes()[row]).toArray();
    return new double[][] {KeySort.gather(keys, rows.toIntArray()), homes};
  }

  /** Tests that their bundle's regions show to be real are taken off; the top bounds the rest. */
  private static void addTail(
      List<EnvelopePoint> points, DividedTests sorted, Shared<Calibration> shared, double[] cuts) {
    Subforest top = sorted.division().top;
    int regions = top.regions.length;
    List<TailShare> runs = sorted.all().map(run -> new TailShare(run, cuts, regions, shared.get()));
    List<long[]> real = sorted.bundles().map(bundle -> realByCut(bundle, cuts, shared.get()));
    ForestBound byRegions = shared.get().byRegions;
    ForestBound upper = byRegions == null ? null : byRegions.on(top);
    HomeCounts doubtful = new HomeCounts();
    long size = 0;
    long shown = 0;
    for (int j = 0; j < cuts.length; j++) {
      for (TailShare run : runs) {
        for (int home = -1; home + 1 < run.counts[j].length; home++)
          doubtful.add(home, run.counts[j][home + 1]);
        size += Arrays.stream(run.counts[j]).sum();
        shown = Math.max(shown, run.shown[j]);
      }
      for (int b = 0; b < real.size(); b++)
        doubtful.add(sorted.division().bundles[b].above, -real.get(b)[j]);
      long mostNulls = upper == null ? size : upper.maxFalse(doubtful);
      long bound = Calibration.combine(size, shown, mostNulls).maxFalse();
      if (size > points.get(points.size() - 1).size)
        points.add(new EnvelopePoint(size, cuts[j], bound));
    }
  }

  /** How many tests the bundle's regions show to be real, between each cut and the one before. */
  private static long[] realByCut(Bundle bundle, double[] cuts, Calibration calibration) {
    BitSet real = requireNonNull(calibration.byRegions).on(bundle.regions()).real(bundle.run());
    long[] counts = new long[cuts.length];
    real.stream().forEach(i -> counts[SortedIndex.countBelow(cuts, bundle.run().keys[i])]++);
    return counts;
  }

  /** The bound at one of the points. */
  public SelectionBound at(int point) {
    return new SelectionBound(sizes[point], bounds[point]);
  }

  public SelectionBound all() {
    return at(sizes.length - 1);
  }
}
