package dev.winnow.core.internal.bounds;

/** The tests of each region, in memory or on executors. */
@FunctionalInterface
public interface RegionTests {
  /** For each region, the least score of its tests, as {@link Forest#least} finds it. */
  double[] least(RegionScore score);
}
