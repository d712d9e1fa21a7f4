package dev.winnow.core.internal.pvalue;

import java.io.Serializable;

/** A bound that knows a selection only by its p-values. */
public interface KeyBound extends Serializable {
  /** Keys above this may be left out of a selection. */
  double cutoff();

  /** The least number of real findings among some of the family's keys. */
  long minTrue(Ranking selection);

  /** For each of the family's smallest keys, {@link #minTrue} of all keys up to it. */
  int[] minTrueOfSmallest(SortedRun smallest);
}
