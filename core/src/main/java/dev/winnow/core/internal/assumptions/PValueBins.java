package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.SortedIndex;
import java.util.Arrays;

/**
 * The bins in which the checks count p-values, from the largest down. A bin includes its upper end.
 */
public final class PValueBins {
  /** No edge is a number of two digits, on which rounded p-values would pile up. */
  private static final double[] EDGES = {
    1, 0.825, 0.655, 0.505, 0.395, 0.305, 0.205, 0.135, 0.0805, 0.0505, 0.0245, 0.0125, 0.00595,
    0.00275, 0.00115, 4.65e-4, 6.35e-5, 6.85e-6, 0
  };

  /** The two-sided normal score of each edge. */
  private static final double[] SCORES =
      Arrays.stream(EDGES).map(p -> Normal.upperQuantile(p / 2)).toArray();

  public static final int COUNT = EDGES.length - 1;

  private static final SortedIndex INNER =
      new SortedIndex(KeySort.sorted(Arrays.copyOfRange(EDGES, 1, COUNT)));

  private PValueBins() {}

  /** The upper end of a bin, which is the lower end of the one before. */
  public static double edge(int bin) {
    return EDGES[bin];
  }

  static double score(int bin) {
    return SCORES[bin];
  }

  static double width(int bin) {
    return EDGES[bin] - EDGES[bin + 1];
  }

  /** The bin of a key. */
  static int of(double key) {
    return COUNT - 1 - INNER.countBelow(key);
  }

  /** How many bins lie wholly above a p-value. */
  static int above(double p) {
    return SortedIndex.first(COUNT, bin -> EDGES[bin + 1] < p);
  }

  /** How many of the counted p-values lie above a cut. */
  public static long countAbove(long[] counts, double cut) {
    return Arrays.stream(counts, 0, above(cut)).sum();
  }

  /**
   * By how many standard errors the mean of the p-values above a cut exceeds that of uniform ones.
   * Signal can only lower it.
   */
  public static double tilt(long[] counts, double cut) {
    int bins = above(cut);
    double centre = (1 + EDGES[bins]) / 2;
    double sum = 0;
    double variance = 0;
    for (int bin = 0; bin < bins; bin++) {
      double gap = EDGES[bin] - width(bin) / 2 - centre;
      sum += counts[bin] * gap;
      variance += width(bin) / (1 - EDGES[bins]) * gap * gap;
    }
    long tests = countAbove(counts, cut);
    return tests == 0 ? 0 : sum / Math.sqrt(tests * variance);
  }
}
