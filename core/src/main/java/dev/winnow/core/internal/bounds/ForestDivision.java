package dev.winnow.core.internal.bounds;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A forest divided for tasks. Small regions with one parent are packed, with all below them, into
 * <i>bundles</i> that each fit a task. The few regions that do not fit are the <i>top</i>.
 */
public final class ForestDivision implements Serializable {
  /** Some regions as a forest of their own. */
  public static final class Subforest implements Serializable {
    public final Forest forest;

    /** The regions' numbers in the whole forest. */
    public final int[] regions;

    /** The region of the top that holds these regions; −1 if none does. */
    final int above;

    public final long tests;

    private Subforest(Forest whole, int[] regions, int above) {
      this.regions = regions;
      this.above = above;
      int[] parents = new int[regions.length];
      Arrays.setAll(
          parents, i -> Math.max(-1, Arrays.binarySearch(regions, whole.parents[regions[i]])));
      forest = new Forest(parents, Arrays.stream(regions).mapToLong(r -> whole.sizes[r]).toArray());
      tests = forest.covered();
    }
  }

  public final Subforest top;
  public final Subforest[] bundles;

  /** For each region, its bundle or −1, and its number there or in the top. */
  private final int[] bundleOf;

  private final int[] numbers;

  public ForestDivision(Forest forest, long capacity) {
    bundleOf = new int[forest.size()];
    numbers = new int[forest.size()];
    IntArrayList large = new IntArrayList();
    List<IntArrayList> members = new ArrayList<>();
    IntArrayList above = new IntArrayList();
    LongArrayList room = new LongArrayList();
    Map<Integer, Integer> open = new HashMap<>();
    for (int r = 0; r < forest.size(); r++) {
      int parent = forest.parents[r];
      long size = forest.sizes[r];
      int bundle = size > capacity || parent < 0 ? -1 : bundleOf[parent];
      if (size <= capacity && bundle < 0) {
        bundle = open.getOrDefault(parent, -1);
        if (bundle < 0 || room.getLong(bundle) < size) {
          bundle = members.size();
          open.put(parent, bundle);
          members.add(new IntArrayList());
          above.add(parent < 0 ? -1 : numbers[parent]);
          room.add(capacity);
        }
        room.set(bundle, room.getLong(bundle) - size);
      }
      IntArrayList part = bundle < 0 ? large : members.get(bundle);
      bundleOf[r] = bundle;
      numbers[r] = part.size();
      part.add(r);
    }
    top = new Subforest(forest, large.toIntArray(), -1);
    bundles = new Subforest[members.size()];
    for (int b = 0; b < bundles.length; b++)
      bundles[b] = new Subforest(forest, members.get(b).toIntArray(), above.getInt(b));
  }

  int size() {
    return numbers.length;
  }

  /** Each row's home in the top, as a tag; empty if there is no top. */
  public double[] tagsInTop(PlacedTests tests) {
    if (top.regions.length == 0) return new double[0];
    return tests.tags(
        home -> home < 0 ? -1 : bundleOf[home] < 0 ? numbers[home] : bundles[bundleOf[home]].above);
  }

  /** Each row's bundle; −1 if it has none. */
  public int[] bundlesOf(PlacedTests tests) {
    return Arrays.stream(tests.homes()).map(home -> home < 0 ? -1 : bundleOf[home]).toArray();
  }

  /** Each row's home in its bundle, as a tag. */
  public double[] tagsInBundles(PlacedTests tests) {
    return tests.tags(home -> home < 0 ? -1 : numbers[home]);
  }
}
