package dev.winnow.core.internal.posthoc;

import dev.winnow.core.internal.pvalue.SortedRun;
import java.io.Serializable;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** What all selections share. A selection's bound is the smaller of the parts that are there. */
public final class Calibration implements Serializable {
  private static final long serialVersionUID = 1;

  public final @Nullable KeyBound byKeys;
  public final @Nullable ForestBound byRegions;

  Calibration(@Nullable KeyBound byKeys, @Nullable ForestBound byRegions) {
    this.byKeys = byKeys;
    this.byRegions = byRegions;
  }

  /**
   * The bound on the first 1, 2, … of the family's smallest keys, which are tagged with their
   * homes.
   */
  public int[] envelope(SortedRun smallest) {
    int[] bounds =
        byKeys == null ? new int[smallest.keys.length] : byKeys.minTrueOfSmallest(smallest);
    BitSet real = byRegions == null ? new BitSet() : byRegions.real(smallest);
    for (int i = 0, shown = 0; i < bounds.length; i++) {
      if (real.get(i)) shown++;
      bounds[i] = i + 1 - Math.max(bounds[i], shown);
    }
    return bounds;
  }
}
