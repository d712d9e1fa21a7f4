package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.pvalue.FamilyRun;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Each group's keys in ascending order, tagged with their folds if there are any.
 *
 * @param sizes the tests in each group, which may be none
 * @param parts the runs, in order of group and then of key
 */
public record SortedGroups(long[] sizes, Partitioned<List<FamilyRun>> parts) {
  /** Makes what one task fills in. */
  @FunctionalInterface
  interface Start<A> extends Serializable {
    A get();
  }

  /** Work on one run of a group. It may be sent to an executor. */
  @FunctionalInterface
  interface RunVisitor<A> extends Serializable {
    void visit(A state, int group, SortedRun run);
  }

  /** Visits every run, and gives each part's state. */
  <A> Partitioned<A> visit(Start<A> start, RunVisitor<A> visitor) {
    return parts.view(
        runs -> {
          A state = start.get();
          for (FamilyRun own : runs) visitor.visit(state, own.family(), own.run());
          return state;
        });
  }

  /** The states that a visit fills in, in order. */
  <A> List<A> collect(Start<A> start, RunVisitor<A> visitor) {
    return visit(start, visitor).map(state -> state);
  }

  /** All that a visitor adds to a list, in the order of the runs. */
  <A> List<A> list(RunVisitor<List<A>> visitor) {
    return collect(ArrayList::new, visitor).stream().flatMap(List::stream).toList();
  }

  static int foldOf(SortedRun run, int index) {
    return run.tags.length == 0 ? 0 : (int) run.tags[index];
  }

  /** The tests in each of so many groups. A key that is NaN is no test. */
  public static long[] sizes(double[] keys, int[] groups, int count) {
    long[] sizes = new long[count];
    for (int i = 0; i < keys.length; i++) {
      if (!Double.isNaN(keys[i])) sizes[groups[i]]++;
    }
    return sizes;
  }

  /** Sorts groups in memory. Folds may be empty. */
  public static SortedGroups of(double[] keys, int[] groups, int count, double[] folds) {
    long[] sizes = sizes(keys, groups, count);
    int[][] members = new int[count][];
    Arrays.setAll(members, g -> new int[(int) sizes[g]]);
    int[] next = new int[count];
    for (int i = 0; i < keys.length; i++) {
      if (!Double.isNaN(keys[i])) members[groups[i]][next[groups[i]]++] = i;
    }
    List<FamilyRun> runs = new ArrayList<>();
    for (int[] rows : members) {
      double[] tags = folds.length == 0 ? folds : KeySort.gather(folds, rows);
      runs.add(new FamilyRun(runs.size(), SortedRun.sort(KeySort.gather(keys, rows), tags)));
    }
    return new SortedGroups(sizes, Partitioned.of(List.of(runs)));
  }
}
