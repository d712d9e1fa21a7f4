package dev.winnow.core.internal.permute;

import java.io.Serializable;
import java.util.stream.Stream;

/**
 * What one pass learns of some shuffles: how many scores lie in each of the {@link ScoreBins}, and
 * their {@link Reach}. It merges exactly.
 */
final class ShuffleCounts implements Serializable {
  /** By shuffle; empty for one that no feature was seen under. */
  final int[][] counts;

  final Reach[] reaches;

  ShuffleCounts(int shuffles) {
    counts = new int[shuffles][0];
    reaches = Stream.generate(Reach::new).limit(shuffles).toArray(Reach[]::new);
  }

  /**
   * Counts the features whose observed keys are below some key; if that is all, their reach too.
   */
  ShuffleCounts add(Tile tile, int[] shuffles, double below) {
    tile.each(
        shuffles,
        below,
        (place, drawn) -> {
          if (counts[place].length == 0) counts[place] = new int[ScoreBins.COUNT];
          int[] own = counts[place];
          double[] scores = drawn.scores();
          double[] keys = drawn.observedKeys();
          for (int i = 0; i < scores.length; i++) {
            if (keys[i] < below) own[ScoreBins.of(scores[i])]++;
          }
          if (below == Double.POSITIVE_INFINITY) reaches[place].add(drawn);
        });
    return this;
  }

  ShuffleCounts merge(ShuffleCounts other) {
    for (int place = 0; place < counts.length; place++) {
      if (counts[place].length == 0) counts[place] = other.counts[place];
      else
        for (int bin = 0; bin < other.counts[place].length; bin++)
          counts[place][bin] += other.counts[place][bin];
      reaches[place].merge(other.reaches[place]);
    }
    return this;
  }
}
