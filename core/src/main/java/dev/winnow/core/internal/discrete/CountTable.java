package dev.winnow.core.internal.discrete;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;

/**
 * One test's counts, as an outcome and the margins that fix its null distribution. One object
 * serves row after row.
 *
 * <p>The margins are the two row sums and the first column sum for Fisher's test; the trials; the
 * expected count; or the number of a custom support, in which the outcome is a place.
 */
public final class CountTable {
  /** How many numbers a table is stored in: the outcome and three margins. */
  public static final int WIDTH = 4;

  public static final String COUNT_REMEDY =
      "Exact tests need counts: whole numbers from 0 to 2,147,483,647, and not shares or"
          + " percentages.";
  private static final double MAX_COUNT = Integer.MAX_VALUE;

  /** NaN for a table without observations. */
  double outcome = Double.NaN;

  double first;
  double second;
  double third;

  public boolean isTest() {
    return !Double.isNaN(outcome);
  }

  public void clear() {
    outcome = Double.NaN;
  }

  public static boolean isCount(double value) {
    return value >= 0 && value <= MAX_COUNT && value == Math.rint(value);
  }

  public void setFisher(double a, double b, double c, double d) {
    set(a + b + c + d > 0 ? a : Double.NaN, a + b, c + d, a + c);
  }

  /** Fisher's test of two samples, each given as its successes and its trials. */
  public void setFisherOfTotals(
      double successes, double trials, double others, double otherTrials) {
    requireWithin(successes, trials);
    requireWithin(others, otherTrials);
    setFisher(successes, trials - successes, others, otherTrials - others);
  }

  /** Also the first step of {@code fisher-vs-rest}, before the totals are known. */
  public void setBinomial(double successes, double trials) {
    requireWithin(successes, trials);
    set(trials > 0 ? successes : Double.NaN, trials, 0, 0);
  }

  private static void requireWithin(double successes, double trials) {
    if (successes > trials)
      throw Checks.invalid(
          "there are %s successes in %s trials. Give the number of trials, not of failures.",
          Wording.plain(successes), Wording.plain(trials));
  }

  public void setPoisson(double count, double expected) {
    if (!(expected >= 1e-100 && expected <= MAX_COUNT) && !(expected == 0 && count == 0)) {
      throw Checks.invalid(
          "the expected count is %s beside an observed %s. Give an expectation from 1e-100 to"
              + " 2,147,483,647.",
          expected, Wording.plain(count));
    }
    set(expected > 0 ? count : Double.NaN, expected, 0, 0);
  }

  /** Takes a p-value as the nearest point of its support, and says whether that moved it. */
  public boolean setCustom(double p, double[] support, int number) {
    int place = Math.min(SortedIndex.countBelow(support, p), support.length - 1);
    if (place > 0 && p - support[place - 1] < support[place] - p) place--;
    set(place, number, 0, 0);
    return Math.abs(support[place] - p) > Sweep.TOLERANCE * p;
  }

  /** The columns of custom tables, from each row's place in its support and its support number. */
  public static double[][] customColumns(double[] places, int[] supports) {
    double[] numbers = Arrays.stream(supports).asDoubleStream().toArray();
    return new double[][] {places, numbers, new double[places.length], new double[places.length]};
  }

  /** The place in its support of a custom p-value. */
  public double place() {
    return outcome;
  }

  void set(double outcome, double first, double second, double third) {
    this.outcome = outcome;
    // Adding 0 turns -0 into 0, so that equal margins have equal bits.
    this.first = first + 0.0;
    this.second = second + 0.0;
    this.third = third + 0.0;
  }

  /** Becomes the table in a row of {@link #WIDTH} columns. */
  public CountTable load(double[][] columns, int row) {
    set(columns[0][row], columns[1][row], columns[2][row], columns[3][row]);
    return this;
  }

  /** Writes the outcome and the margins into an array, and returns it. */
  public double[] copyTo(double[] values) {
    values[0] = outcome;
    values[1] = first;
    values[2] = second;
    values[3] = third;
    return values;
  }

  public long hashOfMargins() {
    long hash = RandomStreams.hash(0, Double.doubleToLongBits(first));
    hash = RandomStreams.hash(hash, Double.doubleToLongBits(second));
    return RandomStreams.hash(hash, Double.doubleToLongBits(third));
  }
}
