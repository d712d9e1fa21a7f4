package dev.winnow.core.internal.bounds;

import dev.winnow.core.internal.bounds.ForestDivision.Subforest;
import dev.winnow.core.internal.pvalue.SortedRun;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The optimal bound from a bound ζ on the nulls of each region of a forest: Durand (2018),
 * algorithm 1. Tests outside a region's children count in full, which is the completion of
 * definition 4.3.2.
 */
final class ForestBound extends RegionLimits {
  private final Forest forest;

  ForestBound(Forest forest, long[] zeta, double level) {
    super(zeta, level);
    this.forest = forest;
  }

  @Override
  ForestBound on(Subforest part) {
    long[] own = Arrays.stream(part.regions).mapToLong(r -> zeta[r]).toArray();
    return new ForestBound(part.forest, own, level);
  }

  @Override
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

  /** A test is real where a region above it is full. */
  @Override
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

  /** No region leaves fewer tests than one inside it, so the home decides. */
  @Override
  long leastZeta(int home) {
    return zeta[home];
  }
}
