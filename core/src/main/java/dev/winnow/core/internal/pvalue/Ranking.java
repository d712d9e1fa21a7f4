package dev.winnow.core.internal.pvalue;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.exec.Partitioned.Merger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** A family's keys in ascending order, as runs that lie in memory or on executors. */
public interface Ranking extends Partitioned<SortedRun> {
  /** The number of keys. */
  long size();

  static Ranking of(SortedRun... runs) {
    SortedRun last = runs[runs.length - 1];
    return of(last.offset + last.keys.length, Partitioned.of(List.of(runs)));
  }

  static Ranking of(long size, Partitioned<SortedRun> runs) {
    return new Ranking() {
      @Override
      public long size() {
        return size;
      }

      @Override
      public <R> List<R> map(Kernel<SortedRun, R> kernel) {
        return runs.map(kernel);
      }

      @Override
      public <R> R reduce(Kernel<SortedRun, R> kernel, Merger<R> merger) {
        return runs.reduce(kernel, merger);
      }
    };
  }

  /** The keys that have these ascending ranks, counted from 1. */
  default double[] keysOfRanks(long[] ranks) {
    List<double[]> parts = map(run -> heldKeys(run, ranks));
    return parts.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  private static double[] heldKeys(SortedRun run, long[] ranks) {
    DoubleStream keys = Arrays.stream(ranks).mapToDouble(run::keyOfRank);
    return keys.filter(key -> !Double.isNaN(key)).toArray();
  }
}
