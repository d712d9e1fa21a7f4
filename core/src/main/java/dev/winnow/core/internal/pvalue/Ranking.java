package dev.winnow.core.internal.pvalue;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A family's keys in ascending order, as runs that lie in memory or on executors. */
public interface Ranking {
  /** Work on one run. It may be sent to an executor, and its result sent back. */
  @FunctionalInterface
  interface Kernel<R> extends Serializable {
    R apply(SortedRun run);
  }

  long size();

  /** The kernel's result for each run, in order. */
  <R> List<R> map(Kernel<R> kernel);

  /** Runs that lie in memory. */
  static Ranking of(SortedRun... runs) {
    return new Ranking() {
      @Override
      public long size() {
        SortedRun last = runs[runs.length - 1];
        return last.offset + last.keys.length;
      }

      @Override
      public <R> List<R> map(Kernel<R> kernel) {
        List<R> results = new ArrayList<>(runs.length);
        for (SortedRun run : runs) results.add(kernel.apply(run));
        return results;
      }
    };
  }
}
