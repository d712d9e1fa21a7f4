package dev.winnow.core.internal.permute;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The observed scores that one shuffle reaches in Westfall and Young's sense: a feature that is no
 * stronger has at least that score after it. They are a few closed intervals, whose union does not
 * depend on the order of the features.
 */
final class Reach implements Serializable {
  /** Scores that differ by this share are taken as tied. */
  private static final double TIED = 1e-10;

  /** The end of each interval, by its start. */
  final TreeMap<Double, Double> intervals = new TreeMap<>();

  /** Only a score above those of all weaker features can add anything. */
  void add(NullPart.Drawn drawn) {
    double[] scores = drawn.scores();
    double highest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < scores.length; i++) {
      if (scores[i] <= highest && i > 0) continue;
      highest = scores[i];
      double end = highest * (highest > 0 ? 1 + TIED : 1 - TIED);
      if (end >= drawn.observedScores()[i]) add(drawn.observedScores()[i] + 0.0, end + 0.0);
    }
  }

  private void add(double from, double to) {
    Map.Entry<Double, Double> before = intervals.floorEntry(from);
    if (before != null && before.getValue() >= to) return;
    double start = before != null && before.getValue() >= from ? before.getKey() : from;
    SortedMap<Double, Double> joined = intervals.subMap(start, true, to, true);
    double end = joined.isEmpty() ? to : Math.max(to, requireNonNull(joined.get(joined.lastKey())));
    joined.clear();
    intervals.put(start, end);
  }

  void merge(Reach other) {
    other.intervals.forEach(this::add);
  }
}
