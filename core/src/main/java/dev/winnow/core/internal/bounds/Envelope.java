package dev.winnow.core.internal.bounds;

import dev.winnow.core.internal.bounds.EnvelopeTail.EnvelopePoint;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Tasks.Shared;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.posthoc.SelectionBound;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/**
 * The bound on the k smallest p-values, for a family of any size. Its head has every k, and is
 * worked out in one place. In its tail k grows by a hundredth at a time, and on to the end of its
 * ties, so that each set is given by a cut in the p-values.
 */
public final class Envelope implements Serializable {
  public static final int HEAD = 100_000;
  private static final int RANKS_IN_GAP = 200;

  /** For each point: k, the key of the k-th smallest p-value, and the most nulls among the k. */
  public final long[] sizes;

  public final double[] keys;
  public final long[] bounds;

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
    if (head < m)
      EnvelopeTail.at(cuts, sorted, calibration).stream()
          .filter(point -> point.size() > head)
          .forEach(points::add);
    return new Envelope(points);
  }

  /** The smallest keys up to {@code last}, tagged with their homes. Ties go by input order. */
  private static SortedRun head(Partitioned<PlacedTests> placed, double last, int size) {
    Map<Long, Long> quotas = quotas(placed, last, size);
    List<double[][]> keysAndHomes =
        placed.map(tests -> keysAndHomes(tests, last, quotas.getOrDefault(tests.id(), 0L)));
    IntFunction<double[]> joined =
        c -> keysAndHomes.stream().flatMapToDouble(part -> Arrays.stream(part[c])).toArray();
    return SortedRun.sort(joined.apply(0), joined.apply(1));
  }

  /**
   * By stretch of rows, how many of its tests with the key {@code last} may still be among so many
   * smallest.
   */
  static Map<Long, Long> quotas(Partitioned<PlacedTests> placed, double last, long size) {
    List<HeadShare> shares = placed.map(tests -> new HeadShare(tests, last));
    long room = size - shares.stream().mapToLong(share -> share.below).sum();
    Map<Long, Long> quotas = new HashMap<>();
    for (HeadShare share : shares) {
      if (room > 0 && share.tied > 0) quotas.put(share.id, room);
      room -= share.tied;
    }
    return quotas;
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

  /**
   * The longest list of smallest p-values whose share of false ones is bounded so. Where it may end
   * between two points of the tail, further passes look there.
   */
  public ShortList within(double share, DividedTests sorted, Shared<Calibration> calibration) {
    TreeMap<Long, EnvelopePoint> points = new TreeMap<>();
    for (int i = 0; i < sizes.length; i++)
      points.put(sizes[i], new EnvelopePoint(sizes[i], keys[i], bounds[i]));
    for (int known = 0; known < points.size(); ) {
      known = points.size();
      long[] ranks = unsettled(points, share);
      if (ranks.length == 0) break;
      double[] cuts =
          DoubleStream.concat(
                  Arrays.stream(sorted.all().keysOfRanks(ranks)),
                  DoubleStream.of(keys[keys.length - 1]))
              .distinct()
              .toArray();
      EnvelopeTail.at(cuts, sorted, calibration).forEach(point -> points.put(point.size(), point));
    }
    return new Envelope(List.copyOf(points.values())).within(share);
  }

  /** The same among the points that are known. */
  public ShortList within(double share) {
    int point = sizes.length - 1;
    while (point >= 0 && at(point).maxFdp() > share) point--;
    return point < 0 ? ShortList.EMPTY : new ShortList(at(point), keys[point]);
  }

  /**
   * Some ranks in each gap, after the last point that qualifies, in which another may. A bound
   * never falls.
   */
  private static long[] unsettled(NavigableMap<Long, EnvelopePoint> points, double share) {
    LongStream.Builder ranks = LongStream.builder();
    long next = 0;
    for (EnvelopePoint point : points.descendingMap().values()) {
      if (next > point.size() + 1 && (double) point.bound() / (next - 1) <= share) {
        for (long rank = point.size() + 1;
            rank < next;
            rank += (next - point.size()) / RANKS_IN_GAP + 1) ranks.add(rank);
      }
      if ((double) point.bound() / point.size() <= share) break;
      next = point.size();
    }
    return ranks.build().sorted().toArray();
  }

  /** The bound at one of the points. */
  public SelectionBound at(int point) {
    return new SelectionBound(sizes[point], bounds[point]);
  }

  public SelectionBound all() {
    return at(sizes.length - 1);
  }
}
