package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Finds whether ids or values tell the tests apart well enough to key folds on. Tests that are
 * alike get one fold, and if many with one p-value do, that fold's p-values are far from uniform.
 */
final class FoldTies implements Serializable {
  private static final int BUCKETS = 4096;

  private final long[] byId = new long[BUCKETS];
  private final long[] byValues = new long[BUCKETS];

  FoldTies(FoldRows rows) {
    for (int row = 0; row < rows.values().length; row++) {
      if (Double.isNaN(rows.tests().keys()[row])) continue;
      byValues[bucket(rows.identity(row, false))]++;
      if (rows.hasId(row)) byId[bucket(rows.identity(row, true))]++;
    }
  }

  private static int bucket(long identity) {
    return Math.floorMod(RandomStreams.hash(0, identity), BUCKETS);
  }

  FoldTies merge(FoldTies other) {
    Vectors.add(byId, other.byId);
    Vectors.add(byValues, other.byValues);
    return this;
  }

  /** Ids say nothing of the p-values, so a few dozen distinct ones will do. */
  boolean idsDiffer() {
    return 2 * Arrays.stream(byId).sum() > Arrays.stream(byValues).sum() && differ(byId, 50);
  }

  boolean valuesDiffer() {
    return differ(byValues, 2000);
  }

  /** Whether ties are rare, or no likelier than among so many equally frequent values. */
  private static boolean differ(long[] buckets, int distinct) {
    double tests = (double) Arrays.stream(buckets).sum();
    double pairs = Arrays.stream(buckets).mapToDouble(size -> size * (size - 1.0)).sum();
    double tiedWithEach = pairs / tests - (tests - 1) / BUCKETS;
    return tiedWithEach <= Math.max(0.5, tests / distinct);
  }
}
