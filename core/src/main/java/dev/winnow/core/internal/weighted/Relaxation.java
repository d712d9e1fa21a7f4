package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.LowerHull;
import dev.winnow.core.internal.pvalue.PKey;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The most rejections r whose cost is at most {@code rate} × r + {@code budget}, with each group's
 * distribution function replaced by its least concave majorant.
 *
 * <p>Rejecting a group's k smallest p-values costs its price times the k-th. With convex costs the
 * best choice takes the hulls' segments by rising slope, and the last one in part.
 */
final class Relaxation {
  /** The relative rounding in a sum of costs. */
  static final double ROUNDING = 1e-14;

  final double[] prices;
  final double rate;

  /** Each group's last whole vertex, and its threshold, which in one group lies beyond that. */
  final long[] ranks;

  final double[] keys;
  final double[] thresholds;

  /** The cost of one more rejection at the end; infinite if everything is rejected. */
  double slope = Double.POSITIVE_INFINITY;

  double rejections;
  double cost;

  /** Takes no segment whose slope is {@code maxSlope} or more. */
  Relaxation(LowerHull[] hulls, double[] prices, double rate, double budget, double maxSlope) {
    this.prices = prices;
    this.rate = rate;
    ranks = new long[hulls.length];
    keys = new double[hulls.length];
    Arrays.fill(keys, PKey.ZERO);
    thresholds = new double[hulls.length];
    DoubleArrayList slopes = new DoubleArrayList();
    IntArrayList owners = new IntArrayList();
    for (int g = 0; g < hulls.length; g++) {
      for (int v = 1; v < hulls[g].size(); v++) {
        double rise = PKey.toDouble(hulls[g].key(v)) - PKey.toDouble(hulls[g].key(v - 1));
        slopes.add(prices[g] * rise / (hulls[g].rank(v) - hulls[g].rank(v - 1)));
        owners.add(g);
      }
    }
    int[] vertices = new int[hulls.length];
    for (int segment : KeySort.order(slopes.toDoubleArray())) {
      if (slopes.getDouble(segment) >= maxSlope) return;
      int g = owners.getInt(segment);
      int vertex = ++vertices[g];
      double length = (double) (hulls[g].rank(vertex) - ranks[g]);
      double rise = PKey.toDouble(hulls[g].key(vertex)) - thresholds[g];
      double slack = rate * rejections + budget - cost;
      double overrun = prices[g] * rise - rate * length;
      // Rounded p-values can lie exactly on the line.
      boolean overruns = overrun > slack + ROUNDING * (cost + prices[g] * rise) && overrun > 0;
      double share = overruns ? Math.max(0, slack) / overrun : 1;
      rejections += share * length;
      cost += share * prices[g] * rise;
      if (share < 1) {
        thresholds[g] += share * rise;
        slope = prices[g] * rise / length;
        return;
      }
      ranks[g] = hulls[g].rank(vertex);
      keys[g] = hulls[g].key(vertex);
      thresholds[g] = PKey.toDouble(keys[g]);
    }
  }
}
