package dev.winnow.core.internal.pvalue;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The distribution of any number of p-values, in bins that are fine enough to draw: even down to
 * 0.001, and geometric in −log10 p below.
 */
public final class PValueProfile implements Serializable {
  private static final int EVEN = 1000;
  private static final int TAIL = 4000;
  private static final double TAIL_STEP = 0.004;

  /** The size of each bin, from the smallest p-values up. A bin includes its upper end. */
  private final long[] counts = new long[TAIL + EVEN];

  private long zeros;

  /** Keys that are NaN are left out. */
  public void addAll(double[] keys) {
    for (double key : keys) {
      if (!Double.isNaN(key)) add(key);
    }
  }

  private void add(double key) {
    if (key > 1.0 / EVEN) counts[TAIL + (int) Math.ceil(key * EVEN) - 1]++;
    else if (key == PKey.ZERO) zeros++;
    else counts[Math.max(0, TAIL - (int) (Math.log(PKey.negLog10(key) / 3) / TAIL_STEP))]++;
  }

  public void merge(PValueProfile other) {
    zeros += other.zeros;
    Arrays.setAll(counts, b -> counts[b] + other.counts[b]);
  }

  public long size() {
    return zeros + Arrays.stream(counts).sum();
  }

  public long zeros() {
    return zeros;
  }

  private static double negLog10OfEnd(int bin) {
    if (bin > TAIL) return -Math.log10((bin - TAIL + 1.0) / EVEN);
    return 3 * Math.exp((TAIL - bin) * TAIL_STEP);
  }

  /** The number of p-values up to a level, which is a multiple of 0.001. */
  public long atMost(double level) {
    if (level <= 0) return 0;
    return zeros + Arrays.stream(counts, 0, TAIL + (int) Math.round(level * EVEN)).sum();
  }

  /**
   * For each bin with a p-value, the −log10 that its highest rank would have under the null, and
   * the one that it has. The family may be larger than the p-values that were given.
   */
  public List<double[]> quantiles(double size) {
    List<double[]> points = new ArrayList<>();
    long rank = zeros;
    for (int b = 0; b < counts.length; b++) {
      rank += counts[b];
      if (counts[b] > 0)
        points.add(new double[] {-Math.log10(rank / (size + 1)), negLog10OfEnd(b)});
    }
    return points;
  }

  /** Storey's estimate of the share of nulls. */
  public double pi0() {
    return Math.min(1, 2.0 * (size() - atMost(0.5)) / size());
  }

  /** The genomic-control lambda, to two decimals. */
  public double lambda() {
    int bin = SortedIndex.first(EVEN, b -> 2 * atMost((b + 1.0) / EVEN) >= size());
    if (bin < 10) return Double.NaN;
    return Math.rint(100 * PKey.chiSquare((bin + 0.5) / EVEN) / PKey.chiSquare(0.5)) / 100;
  }

  /** BH's discoveries, short by at most a bin's worth. */
  public long rejectedByBh(double level, double size) {
    long rejected = zeros;
    long rank = zeros;
    for (int b = 0; b < counts.length; b++) {
      rank += counts[b];
      if (counts[b] > 0 && negLog10OfEnd(b) >= Math.log10(size / rank / level)) rejected = rank;
    }
    return rejected;
  }
}
