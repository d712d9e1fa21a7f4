package dev.winnow.core.internal.bounds;

import dev.winnow.core.internal.bounds.ForestDivision.Subforest;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.io.Serializable;
import java.util.BitSet;

/** The bound on any selection that follows from a bound ζ on the nulls of each region. */
public abstract class RegionLimits implements Serializable {
  final long[] zeta;

  /** The level at which each region was calibrated. */
  final double level;

  RegionLimits(long[] zeta, double level) {
    this.zeta = zeta;
    this.level = level;
  }

  /** The bound on the part of a divided forest whose homes the tests are tagged with. */
  abstract RegionLimits on(Subforest part);

  /** The home under which a test must be counted for {@link #maxFalse}. */
  int counted(int home) {
    return home;
  }

  /** The bound V(S), from the selected tests in each home. Its cost grows with those homes. */
  abstract long maxFalse(HomeCounts selected);

  /**
   * The tests of a run, tagged with their homes, that do not raise the bound when they are selected
   * in order.
   */
  abstract BitSet real(SortedRun run);

  /** The least ζ of the regions that hold a home's tests. */
  abstract long leastZeta(int home);

  /**
   * Whether Holm's procedure, if it gave ζ, rejects a test in one of its regions (Durand 2018,
   * B.4).
   */
  final boolean holmRejects(double key, int home) {
    return home >= 0 && RegionScore.Holm.passes(key, leastZeta(home) + 1, level);
  }
}
