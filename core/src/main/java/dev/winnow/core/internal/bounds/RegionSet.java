package dev.winnow.core.internal.bounds;

import java.io.Serializable;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Regions with their numbers of tests. A test's <i>home</i> is a number that says which regions
 * hold it; −1 if none does.
 */
public abstract class RegionSet implements Serializable {
  public final long[] sizes;

  RegionSet(long[] sizes) {
    this.sizes = sizes;
  }

  public final int size() {
    return sizes.length;
  }

  /** Whether a region shares in the level: it is not empty, nor the same set as an earlier one. */
  public abstract boolean isDistinct(int region);

  /** The number of regions that share the level, K. */
  public final long distinct() {
    return IntStream.range(0, size()).filter(this::isDistinct).count();
  }

  /** The tests that lie in some region. */
  public abstract long covered();

  public abstract int[] depths();

  /** Visits the regions that hold the tests of a home. */
  public abstract void forEachAt(int home, IntConsumer region);

  /** The bound from at most ζ nulls in each region, which were found at a level. */
  public abstract RegionLimits limits(long[] zeta, double level);
}
