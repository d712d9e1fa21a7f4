package dev.winnow.core.internal.permute;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.SortedIndex;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Westfall and Young's step-down adjusted p-values, as a step function of the observed score.
 * Agrees with multtest's {@code mt.maxT}.
 */
public final class MaxT implements Serializable {
  /** A score's step is the number of these that it reaches. */
  private final double[] cuts;

  private final double[] adjusted;

  private MaxT(double[] cuts, double[] adjusted) {
    this.cuts = cuts;
    this.adjusted = adjusted;
  }

  /**
   * The running maximum is over the observed scores alone, so a pass finds the steps that have any.
   */
  static MaxT of(List<Reach> shuffles, Partitioned<Tile> tiles) {
    double[] starts =
        KeySort.sorted(
            shuffles.stream()
                .flatMap(own -> own.intervals.keySet().stream())
                .mapToDouble(start -> start)
                .toArray());
    double[] ends =
        KeySort.sorted(
            shuffles.stream()
                .flatMap(own -> own.intervals.values().stream())
                .filter(end -> end < Double.POSITIVE_INFINITY)
                .mapToDouble(Math::nextUp)
                .toArray());
    double[] cuts =
        DoubleStream.concat(Arrays.stream(starts), Arrays.stream(ends))
            .sorted()
            .distinct()
            .toArray();
    BitSet occupied =
        tiles.reduce(
            tile -> {
              BitSet steps = new BitSet();
              for (NullPart part : tile.once())
                Arrays.stream(part.scores)
                    .filter(score -> !Double.isNaN(score))
                    .forEach(score -> steps.set(SortedIndex.countAtMost(cuts, score)));
              return steps;
            },
            (all, next) -> {
              all.or(next);
              return all;
            });
    double[] adjusted = new double[cuts.length + 1];
    int most = 0;
    for (int step = cuts.length; step >= 0; step--) {
      if (step > 0 && occupied.get(step))
        most =
            Math.max(
                most,
                SortedIndex.countAtMost(starts, cuts[step - 1])
                    - SortedIndex.countAtMost(ends, cuts[step - 1]));
      adjusted[step] = (1.0 + most) / (shuffles.size() + 1);
    }
    return new MaxT(cuts, adjusted);
  }

  /** For each row of a part; NaN for one that is no test. */
  public double[] adjust(double[] scores) {
    return Arrays.stream(scores)
        .map(score -> Double.isNaN(score) ? score : adjusted[SortedIndex.countAtMost(cuts, score)])
        .toArray();
  }
}
