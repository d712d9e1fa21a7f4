package dev.winnow.core.internal.pvalue;

import java.io.Serializable;

/**
 * A family's figures that no procedure changes: tail counts, the median and BH's count.
 *
 * <p>Where only the smallest p-values of the family were given, the others count as 1.
 */
public final class FamilyStats implements Serializable {
  private static final double MEDIAN_CHI_SQUARE = 0.454936423119572;

  /** Fewer p-values are never taken for top hits. */
  public static final int LEAST_TESTS = 10;

  /** The number of p-values given. */
  public final long given;

  /** The size of the family. */
  public final long m;

  private long zeros;
  private long tiny;
  private long upToHalf;
  private long rejectedByBh;
  private double largest = PKey.ZERO;
  private double lowerMedian = Double.NaN;
  private double upperMedian = Double.NaN;

  private FamilyStats(long given, long m) {
    this.given = given;
    this.m = m;
  }

  public static FamilyStats of(Ranking ranking, long m, double alpha) {
    return of(ranking, ranking.size(), m, 0, alpha);
  }

  /** {@code leftOut} counts the given keys below the median that the ranking lacks. */
  static FamilyStats of(Ranking ranking, long given, long m, long leftOut, double alpha) {
    FamilyStats total = new FamilyStats(given, m);
    for (FamilyStats part : ranking.map(run -> new FamilyStats(given, m).add(run, leftOut, alpha)))
      total.merge(part);
    return total;
  }

  /** Takes what a thinned ranking cannot show. */
  FamilyStats withLargeKeys(long keysUpToHalf, double largestKey) {
    upToHalf = keysUpToHalf;
    largest = largestKey;
    return this;
  }

  private FamilyStats add(SortedRun run, long leftOut, double alpha) {
    if (run.keys.length == 0) return this;
    zeros = SortedIndex.countAtMost(run.keys, PKey.ZERO);
    tiny = SortedIndex.countBelow(run.keys, 0) - zeros;
    upToHalf = SortedIndex.countAtMost(run.keys, 0.5);
    rejectedByBh = lastRankUnderBh(run, m, alpha);
    largest = run.keys[run.keys.length - 1];
    lowerMedian = run.keyOfRank((m + 1) / 2 - leftOut);
    upperMedian = run.keyOfRank(m / 2 + 1 - leftOut);
    return this;
  }

  private void merge(FamilyStats other) {
    zeros += other.zeros;
    tiny += other.tiny;
    upToHalf += other.upToHalf;
    rejectedByBh = Math.max(rejectedByBh, other.rejectedByBh);
    largest = Math.max(largest, other.largest);
    if (!Double.isNaN(other.lowerMedian)) lowerMedian = other.lowerMedian;
    if (!Double.isNaN(other.upperMedian)) upperMedian = other.upperMedian;
  }

  /** The highest rank in the run at which a p-value meets BH's critical value, or 0. */
  public static long lastRankUnderBh(SortedRun run, long m, double alpha) {
    double level = PKey.of(alpha);
    for (int i = SortedIndex.countAtMost(run.keys, level) - 1; i >= 0; i--) {
      if (PKey.times(run.keys[i], (double) m / run.rank(i)) <= level) return run.rank(i);
    }
    return 0;
  }

  /** The number of p-values that are exactly 0. */
  public long zeros() {
    return zeros;
  }

  /** The number of positive p-values below the range of a double. */
  public long tiny() {
    return tiny;
  }

  public long rejectedByBh() {
    return rejectedByBh;
  }

  public double largest() {
    return PKey.toDouble(largest);
  }

  /**
   * Whether the p-values look like the top hits of a larger family: were a quarter of them null,
   * one would exceed the largest in 999 families of 1,000.
   */
  public boolean lacksLargeValues() {
    return given == m && lacksLargeValues(given, largest);
  }

  /** The same for so many p-values, given the key of the largest. */
  public static boolean lacksLargeValues(long given, double largest) {
    return largest < 0.9 && PKey.log10(largest) * given / 4 < -3 && given >= LEAST_TESTS;
  }

  /** Whether BH rejects a p-value of the family. */
  public boolean isRejectedByBh(double key, double alpha) {
    return rejectedByBh > 0 && PKey.times(key, (double) m / rejectedByBh) <= PKey.of(alpha);
  }

  /** Storey's share of nulls at λ = 0.5, cut at 1; NaN where large p-values are absent. */
  public double pi0() {
    boolean tailKnown = given == m ? !lacksLargeValues() : largest > 0.5;
    return tailKnown ? Math.min(1, (1 + m - upToHalf) / 0.5 / m) : Double.NaN;
  }

  /** The median χ² over its null value; NaN if the median is not among the given p-values. */
  public double lambdaGc() {
    if (Double.isNaN(upperMedian) || lacksLargeValues()) return Double.NaN;
    double lambda =
        (PKey.chiSquare(lowerMedian) + PKey.chiSquare(upperMedian)) / 2 / MEDIAN_CHI_SQUARE;
    return Double.isFinite(lambda) ? lambda : Double.NaN;
  }
}
