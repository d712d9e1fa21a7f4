package dev.winnow.core.internal.bounds;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.options.Checks;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The names of some regions and how they nest. A parent is numbered before its children. */
public final class RegionTree implements Serializable {
  /** Each region's parent; −1 for a root. */
  public final int[] parents;

  private final String[] names;

  /** In place of names, the first and last test of each region. */
  private final long[][] spans;

  /** Collects named regions. */
  public static final class RegionTreeBuilder {
    private final IntArrayList parents = new IntArrayList();
    private final List<String> names = new ArrayList<>();
    private final Map<List<String>, Integer> paths = new HashMap<>();

    /** Returns the new region's number. */
    public int add(String name, int parent) {
      names.add(name);
      parents.add(parent);
      return names.size() - 1;
    }

    /** Adds a region for each label, widest first. Returns the smallest; −1 if all are empty. */
    public int addPath(List<String> labels) {
      int region = -1;
      for (int level = 0; level < labels.size(); level++) {
        if (labels.get(level).isEmpty()) continue;
        int parent = region;
        List<String> path = labels.subList(0, level + 1);
        region = paths.computeIfAbsent(path, unused -> add(String.join("/", path), parent));
      }
      return region;
    }

    public RegionTree build() {
      return new RegionTree(parents.toIntArray(), names.toArray(String[]::new), new long[0][]);
    }
  }

  public RegionTree(int[] parents, String[] names, long[][] spans) {
    this.parents = parents;
    this.names = names;
    this.spans = spans;
  }

  public static RegionTree none() {
    return new RegionTreeBuilder().build();
  }

  public static InvalidInputException overlap(String one, String other, String remedy) {
    return Checks.invalid(
        "The regions %s and %s overlap, and neither holds the other. Merge or trim them, or %s;"
            + " selections, unlike regions, may overlap.",
        one, other, remedy);
  }

  public int size() {
    return parents.length;
  }

  public String name(int region) {
    return spans.length == 0 ? names[region] : spans[0][region] + "-" + spans[1][region];
  }
}
