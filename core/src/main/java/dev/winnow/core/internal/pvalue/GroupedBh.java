package dev.winnow.core.internal.pvalue;

import java.util.Arrays;

/** BH within each of many groups at once. */
public final class GroupedBh {
  private GroupedBh() {}

  /**
   * The adjusted keys. None is NaN, and a group's size may exceed its keys, since the absent ones
   * count as 1.
   */
  public static double[] adjust(double[] keys, int[] groups, long[] sizes) {
    int[] order = KeySort.order(keys);
    int[] ranks = new int[sizes.length];
    for (int group : groups) ranks[group]++;
    double[] least = new double[sizes.length];
    Arrays.fill(least, 1);
    double[] adjusted = new double[keys.length];
    for (int k = order.length - 1; k >= 0; k--) {
      int group = groups[order[k]];
      least[group] =
          Math.min(
              least[group], PKey.times(keys[order[k]], (double) sizes[group] / ranks[group]--));
      adjusted[order[k]] = least[group];
    }
    return adjusted;
  }
}
