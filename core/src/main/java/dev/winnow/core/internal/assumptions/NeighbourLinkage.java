package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.audit.Evidence;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.text.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Measures whether neighbouring tests are linked, in a way that real signal cannot imitate.
 *
 * <p>Small p-values cluster wherever signal does, so those up to 0.05 are left out. Each other gets
 * a mark that rises with it, and has the mean 0 and the variance 1 for a true null. Signal only
 * lowers the mean of a mark, so among independent tests it is at most 0 whatever came before. Among
 * linked tests it is positive after marks that are.
 */
public final class NeighbourLinkage {
  private static final double LEAST_P = 0.0505;

  /** The marks above this are those of large p-values, which are half of all for true nulls. */
  private static final double MIDDLE = mark((1 + LEAST_P) / 2);

  /**
   * Each mark is predicted from so many before it; the longer spans see weak linkage in long
   * blocks.
   */
  private static final int[] SPANS = {1, 8, 32};

  private static final double SIGNIFICANT = 2.6;
  private static final int LEAST_MARKS = 50;

  /** From so many marks on, a stretch shows a level of its own. */
  private static final int LONG_STRETCH = 512;

  private final List<double[]> stretches = new ArrayList<>();
  private final boolean sorted;

  /** The mean of all marks, which conservative p-values raise and signal lowers. */
  private final double level;

  public NeighbourLinkage(NeighbourSample sample) {
    for (int from = 0, to = 0; from < sample.keys.length; from = to) {
      while (to < sample.keys.length && sample.draws[to] == sample.draws[from]) to++;
      stretches.add(
          Arrays.stream(sample.keys, from, to)
              .filter(p -> p > LEAST_P)
              .map(NeighbourLinkage::mark)
              .toArray());
    }
    sorted = new OrderCheck(sample.keys).isSuspect();
    level = stretches.stream().flatMapToDouble(Arrays::stream).average().orElse(0);
  }

  /** The cube follows the χ² statistic, in which linkage shows best. */
  private static double mark(double p) {
    double room = (1 - p) / (1 - LEAST_P);
    return (1.0 / 4 - room * room * room) / Math.sqrt(1.0 / 7 - 1.0 / 16);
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
   * Whether adjacent marks have more than this correlation about their stretch's mean. That ignores
   * trends, and sees linkage amid much signal; but weak signal in clusters adds up to about 0.08.
   */
  public boolean correlatesAdjacent(double least) {
    return correlation(1, true) > least;
  }

  /**
   * The slope of a mark on the sum of those before it, where that is positive; 0 unless it is
   * significant.
   */
  private double correlation(int span, boolean aboutLocalMean) {
    double products = 0;
    double squares = 0;
    for (double[] marks : stretches) {
      double local = marks.length >= LONG_STRETCH ? Vectors.sum(marks) / marks.length : level;
      double centre = aboutLocalMean ? local : Math.max(0, level);
      double shift = aboutLocalMean ? local : 0;
      double before = 0;
      for (int i = 0; i < marks.length; i++) {
        if (before > 0) {
          products += before * (marks[i] - centre);
          squares += before * before;
        }
        before += marks[i] - (i >= span ? marks[i - span] : shift);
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
        if (marks[i - lag] < MIDDLE) continue;
        pairs++;
        if (marks[i] > MIDDLE) large++;
      }
    }
    return 100.0 * large / pairs;
  }

  /** The most that independent tests give: half, or more if the p-values are conservative. */
  private double chancePercent() {
    DoubleStream marks = stretches.stream().flatMapToDouble(Arrays::stream);
    return Math.max(50, marks.map(mark -> mark > MIDDLE ? 100 : 0).average().orElse(0));
  }

  /** The figure, as a sentence. */
  public String describe() {
    return Wording.format(
        "A large p-value is followed by another in %.1f%% of the cases, and for independent tests"
            + " in up to %.0f%%.",
        percentLarge(1), chancePercent());
  }

  public Evidence evidence() {
    double chance = chancePercent();
    double[] lags = IntStream.rangeClosed(1, 50).asDoubleStream().toArray();
    return new Evidence(
        "Linkage of neighbouring tests",
        "Signal cannot lift the points above the line, and linkage does.",
        "Tests after a large p-value",
        "Large p-values, % above chance",
        lags,
        Arrays.stream(lags).map(lag -> percentLarge((int) lag) - chance).toArray(),
        new double[lags.length]);
  }
}
