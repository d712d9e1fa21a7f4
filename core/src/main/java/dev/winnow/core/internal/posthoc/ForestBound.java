package dev.winnow.core.internal.posthoc;

import dev.winnow.core.internal.posthoc.ForestDivision.Subforest;
import dev.winnow.core.internal.pvalue.SortedRun;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The optimal bound from a bound ζ on the nulls of each region of a forest: Durand (2018),
 * algorithm 1. Tests outside a region's children count in full, which is the completion of
 * definition 4.3.2.
 */
final class ForestBound implements Serializable {
  final Forest forest;
  final long[] zeta;

  /** The level at which each region was calibrated. */
  private final double level;

  ForestBound(Forest forest, long[] zeta, double level) {
    this.forest = forest;
    this.zeta = zeta;
    this.level = level;
  }

  /** The bound on a part of the forest. */
  ForestBound on(Subforest part) {
    long[] own = Arrays.stream(part.regions).mapToLong(r -> zeta[r]).toArray();
    return new ForestBound(part.forest, own, level);
  }

  /** The bound V(S), from the selected tests in each home. Its cost grows with those homes. */
  long maxFalse(HomeCounts selected) {
    Int2LongOpenHashMap counts = selected.counts.clone();
    // Children first, so the heap holds negated numbers.
    IntHeapPriorityQueue waiting =
        new IntHeapPriorityQueue(counts.keySet().intStream().map(r -> -r).toArray());
    while (!waiting.isEmpty() && waiting.firstInt() <= 0) {
      int region = -waiting.dequeueInt();
      int parent = forest.parents[region];
      if (!counts.containsKey(parent)) waiting.enqueue(-parent);
      counts.addTo(parent, Math.min(zeta[region], counts.get(region)));
    }
    return counts.get(-1);
  }

  /**
   * The tests of a run, tagged with their homes, that do not raise the bound when they are selected
   * in order: a region above them is full.
   */
  BitSet real(SortedRun run) {
    long[] room = zeta.clone();
    int[] parents = forest.parents;
    BitSet real = new BitSet(run.keys.length);
    for (int i = 0; i < run.keys.length; i++) {
      int r = (int) run.tags[i];
      // Room that is taken below a full region would never be of use.
      while (r >= 0 && room[r]-- > 0) r = parents[r];
      if (r >= 0) real.set(i);
    }
    return real;
  }

  /** Whether Holm's procedure, if it gave ζ, rejects a test in one of its regions (B.4). */
  boolean holmRejects(double key, int home) {
    // No region leaves fewer tests than one inside it, so the home decides.
    return home >= 0 && RegionScore.Holm.passes(key, zeta[home] + 1, level);
  }
}
