package dev.winnow.core.internal.hierarchy;

import dev.winnow.core.hierarchy.Combination;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.GroupedBh;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.RowValues;
import dev.winnow.core.internal.text.Wording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Some whole top groups, with the p-value of every group in them. A group is known by the hash of
 * its label and its parent.
 */
public final class GroupTree {

  final RowValues members;
  final MemberColumns layout;

  /** The groups from the top down, and then the tests. */
  final TreeLevel[] levels;

  /** Takes the members in the order of their rows. */
  public GroupTree(RowValues members, HierarchyOptions options) {
    this.members = members;
    layout = MemberColumns.of(options);
    int depth = layout.depth();
    levels = new TreeLevel[depth + 1];
    int[] above =
        IntStream.range(0, members.size()).map(i -> layout.familyOf(members, i)).toArray();
    for (int level = 0; level < depth; level++) above = number(level, above);
    levels[depth] = new TreeLevel(members.column(MemberColumns.KEY), above, false);
    for (int level = depth - 1; level >= 0; level--) combine(level, options);
  }

  /** Makes a level's groups, given each member's group above, and returns its group in this one. */
  private int[] number(int level, int[] above) {
    Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
    numbers.defaultReturnValue(-1);
    IntArrayList parents = new IntArrayList();
    int[] own = new int[above.length];
    for (int i = 0; i < own.length; i++) {
      own[i] = numbers.putIfAbsent(layout.path(members, i, level, above[i]), parents.size());
      if (own[i] >= 0) continue;
      own[i] = parents.size();
      parents.add(above[i]);
    }
    TreeLevel groups = new TreeLevel(new double[parents.size()], parents.toIntArray(), true);
    double[] keys = members.column(MemberColumns.KEY);
    for (int i = 0; i < own.length; i++) {
      if (groups.tests[own[i]]++ == 0 || keys[i] < keys[groups.best[own[i]]])
        groups.best[own[i]] = i;
    }
    levels[level] = groups;
    return own;
  }

  private void combine(int level, HierarchyOptions options) {
    TreeLevel groups = levels[level];
    TreeLevel below = levels[level + 1];
    boolean narrowest = level == layout.depth() - 1;
    for (int parent : below.parents) groups.children[parent]++;
    if (narrowest && layout.total() >= 0)
      takeTotals(groups, constant(layout.total(), "--total-tests-column"));
    below.amongSiblings = GroupedBh.adjust(below.keys, below.parents, groups.children);
    Arrays.fill(groups.keys, 1);
    for (int child = 0; child < below.size(); child++) {
      int group = below.parents[child];
      double key =
          options.combine == Combination.SIMES
              ? below.amongSiblings[child]
              : PKey.times(below.keys[child], (double) groups.children[group]);
      groups.keys[group] = Math.min(groups.keys[group], key);
    }
    if (narrowest && layout.groupKey() >= 0)
      System.arraycopy(
          constant(layout.groupKey(), "--group-p-column"), 0, groups.keys, 0, groups.size());
  }

  /** A value of each narrowest group, which all its members must give. */
  private double[] constant(int place, String option) {
    double[] given = members.column(place);
    int[] best = levels[layout.depth() - 1].best;
    int[] groups = levels[layout.depth()].parents;
    for (int i = 0; i < given.length; i++) {
      if (given[i] != given[best[groups[i]]])
        throw Checks.invalid(
            "%s differs within a group, between the rows %,d and %,d of the table. Give each of the"
                + " narrowest groups one value, or check --levels.",
            option, members.rows[best[groups[i]]] + 1, members.rows[i] + 1);
    }
    return KeySort.gather(given, best);
  }

  private void takeTotals(TreeLevel groups, double[] totals) {
    for (int group = 0; group < totals.length; group++) {
      if (totals[group] < groups.tests[group])
        throw Checks.invalid(
            "--total-tests-column is %s in row %,d of the table, whose group has %s. Give the"
                + " number of all its tests.",
            Wording.plain(totals[group]),
            members.rows[groups.best[group]] + 1,
            Wording.count(groups.tests[group], "test"));
      groups.children[group] = (long) totals[group];
    }
  }

  public double[] topKeys() {
    return levels[0].keys;
  }

  /** The family of each top group. */
  public int[] topFamilies() {
    return levels[0].parents;
  }
}
