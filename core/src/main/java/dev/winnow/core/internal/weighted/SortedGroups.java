package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Each group's keys in ascending order, tagged with their folds if there are any, in memory or on
 * executors.
 */
public interface SortedGroups {
  /** Makes what one task fills in. */
  @FunctionalInterface
  interface Start<A> extends Serializable {
    A get();
  }

  /** Work on one run of a group. It may be sent to an executor. */
  @FunctionalInterface
  interface Visitor<A> extends Serializable {
    void visit(A state, int group, SortedRun run);
  }

  /** One null replicate. */
  @FunctionalInterface
  interface Replicate extends Serializable {
    double run(int index);
  }

  /** The tests in each group, which may be none. */
  long[] sizes();

  /** Visits every run. The tasks' states come in order of group and then of key. */
  <A> List<A> visit(Start<A> start, Visitor<A> visitor);

  /** The results of so many replicates, which may run at once. */
  double[] replicate(int count, Replicate replicate);

  static int foldOf(SortedRun run, int index) {
    return run.tags.length == 0 ? 0 : (int) run.tags[index];
  }

  /** Groups in memory. A key that is NaN is left out; folds may be empty. */
  static SortedGroups of(double[] keys, int[] groups, int count, double[] folds) {
    long[] sizes = new long[count];
    for (int i = 0; i < keys.length; i++) {
      if (!Double.isNaN(keys[i])) sizes[groups[i]]++;
    }
    int[][] members =
        Arrays.stream(sizes).mapToObj(size -> new int[(int) size]).toArray(int[][]::new);
    int[] next = new int[count];
    for (int i = 0; i < keys.length; i++) {
      if (!Double.isNaN(keys[i])) members[groups[i]][next[groups[i]]++] = i;
    }
    SortedRun[] runs =
        Arrays.stream(members)
            .map(
                rows ->
                    SortedRun.sort(
                        KeySort.gather(keys, rows),
                        folds.length == 0 ? folds : KeySort.gather(folds, rows)))
            .toArray(SortedRun[]::new);
    return new SortedGroups() {
      @Override
      public long[] sizes() {
        return sizes;
      }

      @Override
      public <A> List<A> visit(Start<A> start, Visitor<A> visitor) {
        A state = start.get();
        for (int group = 0; group < count; group++) visitor.visit(state, group, runs[group]);
        return List.of(state);
      }

      @Override
      public double[] replicate(int replicates, Replicate replicate) {
        return IntStream.range(0, replicates).parallel().mapToDouble(replicate::run).toArray();
      }
    };
  }
}
