package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedIndex;
import java.io.Serializable;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/**
 * Exact quantile bins of a covariate. Equal values share a bin, so there may be fewer than were
 * asked for. A last bin takes the missing values.
 */
public final class Bins implements Serializable {
  private static final long serialVersionUID = 1;

  /** The largest value of each bin but the last. */
  private final double[] cuts;

  /** Takes the covariates of the tests that have one, without −0. */
  public Bins(Ranking values, int wanted) {
    long n = values.size();
    long[] ranks =
        LongStream.rangeClosed(1, wanted).map(j -> (j * n + wanted - 1) / wanted).toArray();
    double[] ends =
        values
            .map(
                run ->
                    Arrays.stream(ranks)
                        .mapToDouble(run::keyOfRank)
                        .filter(value -> !Double.isNaN(value))
                        .toArray())
            .stream()
            .flatMapToDouble(Arrays::stream)
            .toArray();
    double top = n == 0 ? 0 : ends[ends.length - 1];
    DoubleStream inner = Arrays.stream(ends).filter(end -> end < top);
    if (ends.length > 1 && ends[ends.length - 2] == top) {
      // The largest value fills more than a bin, so it gets one to itself.
      OptionalDouble below =
          values
              .map(
                  run -> {
                    int count = SortedIndex.countBelow(run.keys, top);
                    return count == 0 ? Double.NaN : run.keys[count - 1];
                  })
              .stream()
              .mapToDouble(value -> value)
              .filter(value -> !Double.isNaN(value))
              .max();
      inner = DoubleStream.concat(inner, below.stream());
    }
    cuts = inner.distinct().toArray();
  }

  /** About 1,500 tests a bin, and from 2 to 40 bins. */
  public static int usual(long tests) {
    return (int) Math.max(2, Math.min(40, tests / 1500));
  }

  public static int check(int wanted) {
    Checks.require(
        wanted >= 1 && wanted < WeightedProcedure.MAX_GROUPS,
        "--bins is " + wanted + ". Give a whole number from 1 to 99,999.");
    return wanted;
  }

  public int count() {
    return cuts.length + 2;
  }

  public int of(double value) {
    return Double.isNaN(value) ? cuts.length + 1 : SortedIndex.countBelow(cuts, value);
  }

  /** The bin as an interval; empty for the missing values. */
  public String label(int bin) {
    if (bin > cuts.length) return "";
    return "("
        + (bin == 0 ? "-Inf" : cuts[bin - 1])
        + ", "
        + (bin == cuts.length ? "Inf" : cuts[bin])
        + "]";
  }
}
