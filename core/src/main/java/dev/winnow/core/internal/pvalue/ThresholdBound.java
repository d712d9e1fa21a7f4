package dev.winnow.core.internal.pvalue;

import java.util.Collections;

/** A bound from rising thresholds, of which the k-th has at most k − 1 nulls under it. */
public abstract class ThresholdBound implements KeyBound {
  /** The real findings that one key shows, given its rank in a selection; 0 or less if none. */
  public abstract long shown(long rank, double key);

  @Override
  public final long minTrue(Ranking selection) {
    return Collections.max(selection.map(this::mostShown));
  }

  private long mostShown(SortedRun run) {
    long most = 0;
    for (int i = 0; i < run.keys.length; i++)
      most = Math.max(most, shown(run.rank(i), run.keys[i]));
    return most;
  }

  @Override
  public final int[] minTrueOfSmallest(SortedRun smallest) {
    int[] real = new int[smallest.keys.length];
    for (int i = 0; i < real.length; i++)
      real[i] = (int) Math.max(i == 0 ? 0 : real[i - 1], shown(i + 1, smallest.keys[i]));
    return real;
  }
}
