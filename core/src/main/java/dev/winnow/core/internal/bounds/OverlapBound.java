package dev.winnow.core.internal.bounds;

import dev.winnow.core.internal.bounds.ForestDivision.Subforest;
import dev.winnow.core.internal.pvalue.SortedRun;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * The bound 4.2.5 of Durand (2018) for intervals: the least, over all choices of regions, of their
 * ζ and the selected tests that they leave uncovered. It is found by dynamic programming along each
 * chain of overlapping regions. A region whose ζ is its size never helps, and is left out.
 */
final class OverlapBound extends RegionLimits {
  private final Overlaps regions;

  /** For each segment, the first of its chain; −1 if no region that can help is over it. */
  private final int[] chains;

  OverlapBound(Overlaps regions, long[] zeta, double level) {
    super(zeta, level);
    this.regions = regions;
    chains = new int[regions.over.length];
    for (int segment = 0; segment < chains.length; segment++) {
      int first =
          Arrays.stream(regions.over[segment])
              .filter(r -> zeta[r] < regions.sizes[r])
              .map(r -> regions.from[r])
              .min()
              .orElse(-1);
      chains[segment] = first < 0 || first == segment ? first : chains[first];
    }
  }

  @Override
  RegionLimits on(Subforest part) {
    return this;
  }

  @Override
  int counted(int home) {
    return home < 0 || chains[home] < 0 ? -1 : home;
  }

  @Override
  long maxFalse(HomeCounts selected) {
    int[] homes =
        selected.counts.keySet().intStream().filter(home -> counted(home) >= 0).sorted().toArray();
    return selected.total()
        - Arrays.stream(homes).mapToLong(selected::at).sum()
        + cover(homes, homes.length, selected);
  }

  /** The bound on the selected tests of the first so many of some ascending segments. */
  private long cover(int[] homes, int count, HomeCounts selected) {
    long[] least = new long[count + 1];
    for (int i = 0; i < count; i++) {
      least[i + 1] = least[i] + selected.at(homes[i]);
      for (int r : regions.over[homes[i]]) {
        if (zeta[r] >= least[i + 1]) continue;
        int before = Arrays.binarySearch(homes, 0, i + 1, regions.from[r]);
        least[i + 1] = Math.min(least[i + 1], least[before < 0 ? -before - 1 : before] + zeta[r]);
      }
    }
    return least[count];
  }

  @Override
  BitSet real(SortedRun run) {
    HomeCounts selected = new HomeCounts();
    Map<Integer, IntArrayList> homes = new HashMap<>();
    Map<Integer, Long> bounds = new HashMap<>();
    long[] inRegion = new long[zeta.length];
    BitSet real = new BitSet(run.keys.length);
    for (int i = 0; i < run.keys.length; i++) {
      int home = counted((int) run.tags[i]);
      if (home < 0) continue;
      IntArrayList own = homes.computeIfAbsent(chains[home], chain -> new IntArrayList());
      if (selected.at(home) == 0)
        own.add(-Arrays.binarySearch(own.elements(), 0, own.size(), home) - 1, home);
      selected.add(home, 1);
      boolean full = false;
      for (int r : regions.over[home]) full |= ++inRegion[r] > zeta[r];
      long before = bounds.getOrDefault(chains[home], 0L);
      // Only a region that holds more than its ζ can cover the test for nothing.
      if (full && cover(own.elements(), own.size(), selected) == before) real.set(i);
      else bounds.put(chains[home], before + 1);
    }
    return real;
  }

  @Override
  long leastZeta(int home) {
    return Arrays.stream(regions.over[home])
        .mapToLong(r -> zeta[r])
        .min()
        .orElse(Long.MAX_VALUE - 1);
  }
}
