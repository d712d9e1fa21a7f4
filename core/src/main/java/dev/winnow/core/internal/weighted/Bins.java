package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Exact quantile bins of a covariate. Equal values share a bin, so there may be fewer than were
 * asked for. A last bin takes the missing values.
 */
public final class Bins implements Serializable {
  /** The largest value of each bin but the last. */
  private final double[] cuts;

  private Bins(double[] cuts) {
    this.cuts = cuts;
  }

  /** The values to rank: the covariates of the rows that have a test, and otherwise NaN. */
  public static double[] values(double[] keys, double[] covariates) {
    // Adding 0 turns -0 into 0.
    return IntStream.range(0, keys.length)
        .mapToDouble(row -> Double.isNaN(keys[row]) ? Double.NaN : covariates[row] + 0.0)
        .toArray();
  }

  /** Takes the ranking of the covariates that {@link #values} gives. */
  public static Bins of(Ranking values, int wanted) {
    long n = values.size();
    long[] ranks =
        LongStream.rangeClosed(1, wanted).map(j -> (j * n + wanted - 1) / wanted).toArray();
    double[] ends = values.keysOfRanks(ranks);
    double top = n == 0 ? 0 : ends[ends.length - 1];
    DoubleStream inner = Arrays.stream(ends).filter(end -> end < top);
    if (ends.length > 1 && ends[ends.length - 2] == top) {
      // The largest value fills more than a bin, so it gets one to itself.
      DoubleStream below = values.map(run -> lastBelow(run, top)).stream().mapToDouble(key -> key);
      inner = DoubleStream.concat(inner, below.filter(key -> !Double.isNaN(key)).max().stream());
    }
    return new Bins(inner.distinct().toArray());
  }

  private static double lastBelow(SortedRun run, double top) {
    int count = SortedIndex.countBelow(run.keys, top);
    return count == 0 ? Double.NaN : run.keys[count - 1];
  }

  public int count() {
    return cuts.length + 2;
  }

  /** The bin of each value. */
  public int[] of(double[] values) {
    int missing = cuts.length + 1;
    return Arrays.stream(values)
        .mapToInt(value -> Double.isNaN(value) ? missing : SortedIndex.countBelow(cuts, value))
        .toArray();
  }

  /** The bin as an interval; empty for the missing values. */
  public String label(int bin) {
    if (bin > cuts.length) return "";
    String low = bin == 0 ? "-Inf" : Double.toString(cuts[bin - 1]);
    String high = bin == cuts.length ? "Inf" : Double.toString(cuts[bin]);
    return "(" + low + ", " + high + "]";
  }
}
