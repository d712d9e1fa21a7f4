package dev.winnow.core.internal.permute;

import dev.winnow.core.internal.bounds.Calibration;
import dev.winnow.core.internal.bounds.Forest;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.permute.BoundTemplate;
import dev.winnow.core.permute.PermuteStatistic;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the shuffles give: a calibrated post hoc bound, and maxT.
 *
 * @param lambda as a key
 * @param thresholds the template's K
 * @param steps the calibrations after the first
 * @param simesFailures the share of the shuffles in which Simes' inequality fails at the level
 */
public record Calibrated(
    Calibration calibration,
    MaxT maxT,
    double lambda,
    int thresholds,
    int steps,
    double simesFailures) {
  private static final int MOST_STEPS = 10;
  private static final int SHUFFLES_IN_PASS = 2000;

  public static Calibrated of(
      FeatureTest test, Partitioned<Tile> tiles, long tests, PermuteOptions options) {
    return of(test.bins(), tiles, tests, test.shuffling.count, options);
  }

  static Calibrated of(
      ScoreBins bins, Partitioned<Tile> tiles, long tests, int shuffles, PermuteOptions options) {
    Checks.require(
        tests <= Integer.MAX_VALUE,
        "There are %,d tests, and the limit is %,d. Give fewer.",
        tests,
        Integer.MAX_VALUE);
    Template template = Template.of(options.template, tests, options.kMax);
    int rank = Shuffling.rank(shuffles, options.alpha);
    List<ShuffleCounts> first = count(tiles, shuffles, Double.POSITIVE_INFINITY);
    int[][] all = counts(first);
    double lambda = new Pivots(template, bins, all, PKey.ZERO).ofRank(rank, tiles);
    int steps = 0;
    for (long out = 0; !options.singleStep && steps < MOST_STEPS; steps++) {
      double from = template.threshold(1, lambda);
      long below =
          tiles.reduce(
              tile ->
                  tile.once().stream()
                      .mapToLong(part -> Arrays.stream(part.keys).filter(key -> key < from).count())
                      .sum(),
              Long::sum);
      if (below == out || below == tests) break;
      out = below;
      lambda =
          new Pivots(template, bins, without(all, counts(count(tiles, shuffles, from))), from)
              .ofRank(rank, tiles);
    }
    long failures =
        new Pivots(Template.of(BoundTemplate.LINEAR, tests, null), bins, all, PKey.ZERO)
            .countAtMost(PKey.of(options.alpha), tiles);
    MaxT maxT = MaxT.of(first.stream().flatMap(batch -> Stream.of(batch.reaches)).toList(), tiles);
    return new Calibrated(
        new Calibration(Forest.none(), template.bound(lambda), null),
        maxT,
        lambda,
        template.size(),
        steps,
        (double) failures / shuffles);
  }

  private static List<ShuffleCounts> count(Partitioned<Tile> tiles, int shuffles, double below) {
    List<ShuffleCounts> batches = new ArrayList<>();
    for (int first = 0; first < shuffles; first += SHUFFLES_IN_PASS) {
      int[] own = IntStream.range(first, Math.min(shuffles, first + SHUFFLES_IN_PASS)).toArray();
      batches.add(
          tiles.fold(
              (all, tile) ->
                  (all == null ? new ShuffleCounts(own.length) : all).add(tile, own, below),
              ShuffleCounts::merge));
    }
    return batches;
  }

  private static int[][] counts(List<ShuffleCounts> batches) {
    return batches.stream().flatMap(batch -> Stream.of(batch.counts)).toArray(int[][]::new);
  }

  /** The features that step down are few, so it is they that are counted again. */
  private static int[][] without(int[][] all, int[][] out) {
    return IntStream.range(0, all.length)
        .mapToObj(
            b ->
                out[b].length == 0
                    ? all[b]
                    : IntStream.range(0, all[b].length)
                        .map(bin -> all[b][bin] - out[b][bin])
                        .toArray())
        .toArray(int[][]::new);
  }

  public static String guarantee(PermuteOptions options) {
    return Wording.format(
        "With probability at least %s, no selection, however it was picked, holds more false"
            + " positives than its bound. With the same probability, no rejected feature is false."
            + " The features may depend in any way, if %s.",
        BigDecimal.ONE
            .subtract(BigDecimal.valueOf(options.alpha))
            .stripTrailingZeros()
            .toPlainString(),
        options.nullColumns != null
            ? "each null column comes from one valid shuffle of all of them"
            : options.statistic == PermuteStatistic.ONE_SAMPLE
                ? "the samples are independent, and those of the null features symmetric about 0"
                : "the samples of the null features are exchangeable"
                    + (options.strata == null ? "" : " within their strata"));
  }
}
