package dev.winnow.core.internal.posthoc;

import dev.winnow.core.internal.bounds.RegionTree;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.posthoc.RegionFamily;
import java.io.Serializable;

/** Regions of consecutive tests (Durand 2018, 4.5.1), numbered level by level. */
public final class Leaves implements Serializable {
  private static final int MAX_LEAVES = 5_000_000;

  public final RegionTree tree;
  private final long size;
  private final int[] regionOfLeaf;

  public Leaves(long tests, long size, RegionFamily family) {
    Checks.atLeast("--leaf-size", size, 1);
    this.size = size;
    long needed = (tests - 1) / size + 1;
    if (needed > MAX_LEAVES)
      throw Checks.invalid(
          "--leaf-size %s makes %,d leaves, and the limit is %,d. Give at least %s.",
          size, needed, MAX_LEAVES, (tests - 1) / MAX_LEAVES + 1);
    int leaves = (int) needed;
    boolean nested = family == RegionFamily.TREE;
    int[] parents = new int[nested ? 2 * leaves - 1 : leaves];
    int[] first = new int[parents.length];
    int[] count = new int[parents.length];
    int made = nested ? 1 : leaves;
    for (int r = 0; r < made; r++) {
      parents[r] = -1;
      first[r] = r;
      count[r] = nested ? leaves : 1;
    }
    regionOfLeaf = new int[leaves];
    long[][] spans = new long[2][parents.length];
    for (int r = 0; r < parents.length; r++) {
      spans[0][r] = first[r] * size + 1;
      spans[1][r] = Math.min(tests, (first[r] + count[r]) * size);
      if (count[r] == 1) {
        regionOfLeaf[first[r]] = r;
        continue;
      }
      int left = (count[r] + 1) / 2;
      for (int side = 0; side < 2; side++, made++) {
        parents[made] = r;
        first[made] = first[r] + side * left;
        count[made] = side == 0 ? left : count[r] - left;
      }
    }
    tree = new RegionTree(parents, new String[0], spans);
  }

  /** The leaf of the test that has so many before it. */
  public int home(long testsBefore) {
    return regionOfLeaf[(int) (testsBefore / size)];
  }
}
