package dev.winnow.core.internal.discrete;

import dev.winnow.core.internal.pvalue.SortedIndex;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** A procedure's critical values for the ranks 1 to {@link #size}: steps, or a straight line. */
public final class CriticalValues implements Serializable {
  public final long size;
  private final double level;
  private final long[] firstRanks;
  private final double[] values;

  private CriticalValues(long size, double level, long[] firstRanks, double[] values) {
    this.size = size;
    this.level = level;
    this.firstRanks = firstRanks;
    this.values = values;
  }

  /** The critical values level × k / size. */
  static CriticalValues linear(long size, double level) {
    return new CriticalValues(size, level, new long[0], new double[0]);
  }

  /**
   * Each value holds from its rank on; of equal ranks the last counts. Before the first rank the
   * value is 0.
   */
  static CriticalValues steps(long size, long[] firstRanks, double[] values) {
    return new CriticalValues(size, 0, firstRanks, values);
  }

  /** The critical values that lie in a window. */
  static CriticalValues of(Sweep sums, StepRule rule) {
    LongArrayList ranks = new LongArrayList();
    DoubleArrayList values = new DoubleArrayList();
    sums.overPoints(
        t -> {
          int last = ranks.size() - 1;
          long failing = last < 0 ? 0 : ranks.getLong(last);
          if (last >= 0 && rule.passes(sums, t, failing)) {
            values.set(last, t);
            return true;
          }
          if (!rule.passes(sums, t, rule.m())) return false;
          // The rank that a threshold needs is mostly close to that of the one before.
          long passing = failing + 1;
          for (long step = 2; !rule.passes(sums, t, passing); step *= 2) {
            failing = passing;
            passing = Math.min(rule.m(), passing + step);
          }
          while (passing - failing > 1) {
            long middle = (passing + failing) / 2;
            if (rule.passes(sums, t, middle)) passing = middle;
            else failing = middle;
          }
          ranks.add(passing);
          values.add(t);
          return true;
        });
    return steps(rule.m(), ranks.toLongArray(), values.toDoubleArray());
  }

  static CriticalValues join(List<CriticalValues> windows) {
    return steps(
        windows.get(0).size,
        windows.stream().flatMapToLong(part -> Arrays.stream(part.firstRanks)).toArray(),
        windows.stream().flatMapToDouble(part -> Arrays.stream(part.values)).toArray());
  }

  public double at(long rank) {
    if (level > 0) return level * rank / size;
    int steps = SortedIndex.first(firstRanks.length, i -> firstRanks[i] > rank);
    return steps == 0 ? 0 : values[steps - 1];
  }
}
