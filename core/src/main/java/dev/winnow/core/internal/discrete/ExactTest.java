package dev.winnow.core.internal.discrete;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.text.Wording;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * A kind of test, which turns margins into a null distribution.
 *
 * <p>A table is four numbers: its outcome, then its margins. Those are the two row sums and the
 * first column sum for Fisher's test; the trials; the expected count; or the number of a custom
 * support, in which the outcome is a place. An outcome of NaN is a table without observations.
 */
public record ExactTest(
    DiscreteTest test, Alternative alternative, double probability, Supports custom)
    implements Serializable {
  public static final int WIDTH = 4;
  public static final double MAX_COUNT = Integer.MAX_VALUE;
  public static final String COUNT_REMEDY =
      "Exact tests need counts: whole numbers from 0 to 2,147,483,647, and not shares or"
          + " percentages.";

  /** Gives a custom support by its number, as {@link #support} returns it. */
  @FunctionalInterface
  public interface Supports extends Serializable {
    Supports NONE = number -> new double[] {1};

    double[] get(int number);
  }

  /** The test that the options name. */
  public ExactTest(DiscreteOptions options, Supports custom) {
    this(
        requireNonNull(options.test),
        options.alternative,
        requireNonNullElse(options.resolved().probability, Double.NaN),
        custom);
  }

  CountDistribution law(double first, double second, double third) {
    return switch (test) {
      case FISHER, FISHER_VS_REST -> new CountDistribution.Hypergeometric(first, second, third);
      case BINOMIAL -> new CountDistribution.Binomial(first, probability);
      case POISSON -> new CountDistribution.Poisson(first);
      case CUSTOM -> throw new IllegalStateException("A custom support has no law.");
    };
  }

  public static boolean isCount(double value) {
    return value >= 0 && value <= MAX_COUNT && value == Math.rint(value);
  }

  public static void fisher(double a, double b, double c, double d, double[] table) {
    set(table, a + b + c + d > 0 ? a : Double.NaN, a + b, c + d, a + c);
  }

  /** Also the first step of {@link DiscreteTest#FISHER_VS_REST}, before the totals are known. */
  public static void binomial(double successes, double trials, double[] table) {
    if (successes > trials) {
      throw new InvalidInputException(
          "there are "
              + Wording.plain(successes)
              + " successes in "
              + Wording.plain(trials)
              + " trials. Give the number of trials, not of failures.");
    }
    set(table, trials > 0 ? successes : Double.NaN, trials, 0, 0);
  }

  /** Completes a row against the rest, given its family's first column and grand totals. */
  public static void againstRest(double firstTotal, double grandTotal, double[] table) {
    Checks.require(
        grandTotal < 0x1p53,
        "The counts add up to more than 9e15, which overflows. Check that they are counts.");
    set(table, table[0], table[1], grandTotal - table[1], firstTotal);
  }

  public static void poisson(double count, double expected, double[] table) {
    if (!(expected >= 1e-100 && expected <= MAX_COUNT) && !(expected == 0 && count == 0)) {
      throw new InvalidInputException(
          "the expected count is "
              + expected
              + " beside an observed "
              + Wording.plain(count)
              + ". Give an expectation from 1e-100 to 2,147,483,647.");
    }
    set(table, expected > 0 ? count : Double.NaN, expected, 0, 0);
  }

  /**
   * Moves a p-value to the nearest point of its support. The third number is 1 if that changed it.
   */
  public static void custom(double p, double[] support, double number, double[] table) {
    int place = Math.min(SortedIndex.countBelow(support, p), support.length - 1);
    if (place > 0 && p - support[place - 1] < support[place] - p) place--;
    set(table, place, number, Math.abs(support[place] - p) > Sweep.TOLERANCE * p ? 1 : 0, 0);
  }

  /**
   * A user's support, ascending and distinct. It gains the point 1, which every p-value can reach,
   * if it lacks it.
   */
  public static double[] support(double[] points) {
    for (double point : points) {
      if (!(point >= 0 && point <= 1 + Sweep.TOLERANCE))
        throw new InvalidInputException(
            "the support holds "
                + point
                + ", outside 0..1. List the p-values that the test can give.");
    }
    Checks.require(
        points.length > 0, "the support is empty. List the p-values that the test can give.");
    return DoubleStream.concat(Arrays.stream(points), DoubleStream.of(1))
        .map(point -> Math.min(1, point + 0.0))
        .sorted()
        .distinct()
        .toArray();
  }

  private static void set(
      double[] table, double outcome, double first, double second, double third) {
    table[0] = outcome;
    table[1] = first;
    table[2] = second;
    table[3] = third;
  }
}
