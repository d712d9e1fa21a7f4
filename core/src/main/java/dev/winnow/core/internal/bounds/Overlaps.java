package dev.winnow.core.internal.bounds;

import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Regions that are intervals of one line, and may overlap. The line is cut into segments at all
 * their ends, and a test's home is its segment.
 */
public final class Overlaps extends RegionSet {
  /** Each region's first segment with a test, and the one after its last. */
  final int[] from;

  final int[] to;

  /** The regions over each segment. */
  final int[][] over;

  private final BitSet repeats = new BitSet();
  private final long covered;

  private Overlaps(long[] sizes, int[] from, int[] to, long[] own) {
    super(sizes);
    this.from = from;
    this.to = to;
    IntArrayList[] lists =
        Stream.generate(IntArrayList::new).limit(own.length).toArray(IntArrayList[]::new);
    LongOpenHashSet seen = new LongOpenHashSet();
    for (int r = 0; r < sizes.length; r++) {
      repeats.set(r, !seen.add((long) from[r] << 32 | to[r]));
      for (int segment = from[r]; segment < to[r]; segment++) lists[segment].add(r);
    }
    over = Stream.of(lists).map(IntArrayList::toIntArray).toArray(int[][]::new);
    covered =
        IntStream.range(0, own.length)
            .filter(segment -> over[segment].length > 0)
            .mapToLong(segment -> own[segment])
            .sum();
  }

  /** The ends of half-open intervals. Segment i reaches from the i-th to the next. */
  public static double[] cuts(double[] starts, double[] ends) {
    return DoubleStream.concat(Arrays.stream(starts), Arrays.stream(ends))
        .sorted()
        .distinct()
        .toArray();
  }

  /** The segment of a point; −1 before the first. */
  public static int home(double[] cuts, double point) {
    return SortedIndex.countAtMost(cuts, point) - 1;
  }

  /** {@code own} has the number of tests in each segment. */
  public static Overlaps of(double[] starts, double[] ends, long[] own) {
    double[] cuts = cuts(starts, ends);
    int[] from = Arrays.stream(starts).mapToInt(start -> home(cuts, start)).toArray();
    int[] to = Arrays.stream(ends).mapToInt(end -> home(cuts, end)).toArray();
    long[] sizes = new long[from.length];
    for (int r = 0; r < sizes.length; r++) {
      while (from[r] < to[r] && own[from[r]] == 0) from[r]++;
      while (from[r] < to[r] && own[to[r] - 1] == 0) to[r]--;
      sizes[r] = Arrays.stream(own, from[r], to[r]).sum();
    }
    return new Overlaps(sizes, from, to, own);
  }

  @Override
  public boolean isDistinct(int region) {
    return sizes[region] > 0 && !repeats.get(region);
  }

  @Override
  public long covered() {
    return covered;
  }

  @Override
  public int[] depths() {
    return IntStream.range(0, size()).map(region -> 1).toArray();
  }

  @Override
  public void forEachAt(int home, IntConsumer region) {
    if (home >= 0) Arrays.stream(over[home]).forEach(region);
  }

  @Override
  public RegionLimits limits(long[] zeta, double level) {
    return new OverlapBound(this, zeta, level);
  }

  /** The least score of one region's tests, or +∞. */
  public static double least(Ranking region, RegionScore score) {
    long size = region.size();
    return region
        .map(
            run -> {
              double least = Double.POSITIVE_INFINITY;
              for (int i = 0; i < run.keys.length && run.keys[i] <= score.cutoff(); i++)
                least = score.lower(least, size, run.rank(i), run.keys[i]);
              return least;
            })
        .stream()
        .reduce(Math::min)
        .orElseThrow();
  }
}
