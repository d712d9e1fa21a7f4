package dev.winnow.core.internal.permute;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.pvalue.KeySort;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Each shuffle's ψ under a template, on the features whose observed keys are at least some key. The
 * counts of scores give a range for it. P-values are then worked out only for the shuffles whose
 * ranges matter, and only for their strongest features.
 */
final class Pivots {
  /** The p-values that one pass may bring to the driver. */
  private static final long MOST_KEYS = 4_000_000;

  private final Template template;
  private final ScoreBins bins;
  private final int[][] counts;
  private final double from;
  private final double[] lows;
  private final double[] highs;

  /**
   * {@code counts} has each shuffle's scores by bin, of the features whose observed keys are at
   * least {@code from}.
   */
  Pivots(Template template, ScoreBins bins, int[][] counts, double from) {
    this.template = template;
    this.bins = bins;
    this.counts = counts;
    this.from = from;
    lows = Stream.of(counts).mapToDouble(own -> least(own, bins.least)).toArray();
    highs = Stream.of(counts).mapToDouble(own -> least(own, bins.greatest)).toArray();
  }

  /** ψ, were each p-value at one end of what its bin allows. */
  private double least(int[] own, double[] ends) {
    double least = Double.POSITIVE_INFINITY;
    long rank = 0;
    for (int bin = 0; bin < own.length && rank < template.size(); bin++) {
      rank += own[bin];
      if (own[bin] > 0)
        least = Math.min(least, template.score(Math.min(rank, template.size()), ends[bin]));
    }
    return least;
  }

  /** The ψ of some rank, counted from 1. */
  double ofRank(int rank, Partitioned<Tile> tiles) {
    return KeySort.sorted(
        exactWithin(KeySort.sorted(lows)[rank - 1], KeySort.sorted(highs)[rank - 1], tiles))[
        rank - 1];
  }

  /** How many are at most a key. */
  long countAtMost(double key, Partitioned<Tile> tiles) {
    return Arrays.stream(exactWithin(key, key, tiles)).filter(pivot -> pivot <= key).count();
  }

  /** Each ψ that lies between two keys; for any other, a number on the same side of them. */
  private double[] exactWithin(double low, double high, Partitioned<Tile> tiles) {
    double[] pivots = highs.clone();
    IntArrayList shuffles = new IntArrayList();
    DoubleArrayList floors = new DoubleArrayList();
    long keys = 0;
    for (int b = 0; b < pivots.length; b++) {
      int last = highs[b] < low || lows[b] > high ? -1 : lastBin(counts[b], high);
      if (last >= 0) {
        shuffles.add(b);
        floors.add(ScoreBins.floor(last));
        keys += Arrays.stream(counts[b], 0, last + 1).asLongStream().sum();
      }
      if (shuffles.isEmpty() || (keys < MOST_KEYS && b + 1 < pivots.length)) continue;
      double[][] smallest =
          smallest(tiles, shuffles.toIntArray(), floors.toDoubleArray(), from, template.size());
      for (int place = 0; place < smallest.length; place++)
        pivots[shuffles.getInt(place)] = template.pivot(smallest[place]);
      shuffles.clear();
      floors.clear();
      keys = 0;
    }
    return pivots;
  }

  /** The last bin with a score whose p-value may give a ψ of at most some key. */
  private int lastBin(int[] own, double high) {
    int last = -1;
    long rank = 0;
    for (int bin = 0; bin < own.length; bin++) {
      if (own[bin] == 0) continue;
      rank += own[bin];
      if (template.score(Math.min(rank, template.size()), bins.least[bin]) <= high) last = bin;
      else if (rank >= template.size()) break;
    }
    return last;
  }

  /** For each shuffle, so many smallest keys of the features whose scores reach its floor. */
  private static double[][] smallest(
      Partitioned<Tile> tiles, int[] shuffles, double[] floors, double from, int size) {
    return tiles.reduce(
        tile -> {
          DoubleArrayList[] keys =
              Stream.generate(DoubleArrayList::new)
                  .limit(shuffles.length)
                  .toArray(DoubleArrayList[]::new);
          tile.each(
              shuffles,
              Double.POSITIVE_INFINITY,
              (place, drawn) -> {
                double[] scores = drawn.scores();
                for (int i = 0; i < scores.length; i++) {
                  if (scores[i] >= floors[place] && drawn.observedKeys()[i] >= from)
                    keys[place].add(drawn.key().applyAsDouble(i));
                }
              });
          return Stream.of(keys)
              .map(own -> first(size, Arrays.stream(own.toDoubleArray())))
              .toArray(double[][]::new);
        },
        (all, next) -> {
          Arrays.setAll(
              all,
              place ->
                  first(
                      size,
                      DoubleStream.concat(Arrays.stream(all[place]), Arrays.stream(next[place]))));
          return all;
        });
  }

  private static double[] first(int size, DoubleStream keys) {
    double[] sorted = KeySort.sorted(keys.toArray());
    return sorted.length <= size ? sorted : Arrays.copyOf(sorted, size);
  }
}
