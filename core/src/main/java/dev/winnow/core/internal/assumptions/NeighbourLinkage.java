package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.audit.Evidence;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.text.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Measures whether neighbouring tests are linked, in a way that real signal cannot imitate.
 *
 * <p>Small p-values cluster wherever signal does, so those up to 0.05 are left out. Each other is
 * marked +1 in the upper half of its range and −1 in the lower. Signal only lowers the mean of a
 * mark, so among independent tests it is at most 0 whatever came before. Among linked tests it is
 * positive after marks that are.
 */
public final class NeighbourLinkage {
  private static final double LEAST_P = 0.0505;
  private static final double MIDDLE = (1 + LEAST_P) / 2;

  /**
   * Each mark is predicted from so many before it; the longer spans see weak linkage in long
   * blocks.
   */
  private static final int[] SPANS = {1, 8, 32};

  private static final double SIGNIFICANT = 3;
  private static final int LEAST_MARKS = 50;

  /** From so many marks on, a stretch shows a level of its own. */
  private static final int LONG_STRETCH = 512;

  private final List<double[]> stretches = new ArrayList<>();
  private final boolean sorted;

  /** The mean of all marks, which conservative p-values raise; at least 0. */
  private final double level;

  public NeighbourLinkage(NeighbourSample sample) {
    for (int from = 0, to = 0; from < sample.keys.length; from = to) {
      while (to < sample.keys.length && sample.draws[to] == sample.draws[from]) to++;
      stretches.add(
          Arrays.stream(sample.keys, from, to)
              .filter(p -> p > LEAST_P)
              .map(p -> p > MIDDLE ? 1 : -1)
              .toArray());
    }
    sorted = new OrderCheck(sample.keys).isSuspect();
    level = Math.max(0, stretches.stream().flatMapToDouble(Arrays::stream).average().orElse(0));
  }

  /** Why linkage cannot be measured; null if it can. */
  public @Nullable String obstacle() {
    if (sorted)
      return "The tests are sorted by their results, and have no places that would show their"
          + " neighbours.";
    int pairs = stretches.stream().mapToInt(marks -> Math.max(0, marks.length - 1)).sum();
    return pairs < LEAST_MARKS ? "There are too few neighbouring tests to compare." : null;
  }

  /** Whether linkage adds more than this share to the variance of a count over many neighbours. */
  public boolean addsVariance(double share) {
    return Arrays.stream(SPANS).anyMatch(span -> 2 * span * correlation(span, false) > share);
  }

  /**
   * Whether adjacent marks have more than this correlation, apart from slow trends such as sorting
   * by a covariate leaves.
   */
  public boolean correlatesAdjacent(double least) {
    return correlation(1, true) > least;
  }

  /**
   * The slope of a mark on the sum of those before it, where that is positive; 0 unless it is
   * significant.
   */
  private double correlation(int span, boolean withoutTrends) {
    double products = 0;
    double squares = 0;
    for (double[] marks : stretches) {
      double centre = level;
      if (withoutTrends && marks.length >= LONG_STRETCH)
        centre = Math.max(level, Vectors.sum(marks) / marks.length);
      double before = 0;
      for (int i = 0; i < marks.length; i++) {
        if (before > 0) {
          products += before * (marks[i] - centre);
          squares += before * before;
        }
        before += marks[i] - (i >= span ? marks[i - span] : 0);
      }
    }
    return products > SIGNIFICANT * Math.sqrt(squares) ? products / squares : 0;
  }

  /** The percentage of large p-values among the tests that lie so many places after one. */
  private double percentLarge(int lag) {
    long pairs = 0;
    long large = 0;
    for (double[] marks : stretches) {
      for (int i = lag; i < marks.length; i++) {
        if (marks[i - lag] < 0) continue;
        pairs++;
        if (marks[i] > 0) large++;
      }
    }
    return 100.0 * large / pairs;
  }

  /** The figure, as a sentence. */
  public String describe() {
    return Wording.format(
        "A large p-value is followed by another in %.1f%% of the cases, and for independent tests"
            + " in up to %.0f%%.",
        percentLarge(1), 50 * (1 + level));
  }

  public Evidence evidence() {
    double[] lags = IntStream.rangeClosed(1, 50).asDoubleStream().toArray();
    return new Evidence(
        "Linkage of neighbouring tests",
        "Signal cannot lift the points above the line, and linkage does.",
        "Tests after a large p-value",
        "Large p-values, %",
        lags,
        Arrays.stream(lags).map(lag -> percentLarge((int) lag)).toArray(),
        Arrays.stream(lags).map(lag -> 50 * (1 + level)).toArray());
  }
}
