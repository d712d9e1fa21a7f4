package dev.winnow.core.internal.discrete;

import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.internal.pvalue.PKey;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;

/**
 * The p-value of every outcome of one test, down to a floor.
 *
 * <p>Masses come from a recurrence outwards from the mode and are summed from the smallest, so a
 * value that two tests share comes out the same to about 1e-14.
 */
final class Tails {
  /** Below this, p-values are worked out one at a time, in logarithms. */
  static final double FLOOR = 1e-290;

  /** R's rule for outcomes that are equally likely. */
  private static final double TIE = 1e-7;

  private static final double MODE_MASS = 1e200;
  private static final double NEGLIGIBLE = 1e-18;

  /** The distinct p-values, ascending to 1. They are exact from the last one under the floor. */
  final double[] support;

  private final double first;
  private final double[] pValues;
  private final Alternative alternative;

  Tails(CountDistribution law, Alternative alternative, double floor) {
    this.alternative = alternative;
    double depth = Math.min(floor, 1e-6) / 4;
    double[] lower = masses(law, -1, alternative == Alternative.GREATER ? 1 : depth);
    double[] upper = masses(law, 1, alternative == Alternative.LESS ? 1 : depth);
    first = law.mode() - lower.length;
    double[] mass = new double[lower.length + 1 + upper.length];
    for (int i = 0; i < lower.length; i++) mass[lower.length - 1 - i] = lower[i];
    mass[lower.length] = MODE_MASS;
    System.arraycopy(upper, 0, mass, lower.length + 1, upper.length);

    // The outcomes from the most extreme to the least, and their cumulative mass.
    int[] order = new int[mass.length];
    double[] sums = new double[mass.length];
    double total = 0;
    for (int n = 0, left = 0, right = mass.length - 1; n < order.length; n++) {
      boolean fromLeft =
          alternative == Alternative.TWO_SIDED
              ? mass[left] <= mass[right]
              : alternative == Alternative.LESS;
      order[n] = fromLeft ? left++ : right--;
      total += mass[order[n]];
      sums[n] = total;
    }
    pValues = new double[mass.length];
    int distinct = 0;
    for (int n = 0, tied = 0; n < order.length; n++) {
      tied = Math.max(tied, n);
      while (alternative == Alternative.TWO_SIDED
          && tied + 1 < order.length
          && mass[order[tied + 1]] <= mass[order[n]] * (1 + TIE)) tied++;
      double p = sums[tied] / total;
      pValues[order[n]] = p;
      // The sums up to n are no longer needed, so the support can grow over them.
      if (p > 0 && (distinct == 0 || p > sums[distinct - 1])) sums[distinct++] = p;
    }
    support = Arrays.copyOf(sums, distinct);
  }

  /**
   * The masses on one side of the mode, until what is left is nothing beside the first one under
   * the floor.
   */
  private static double[] masses(CountDistribution law, int direction, double floor) {
    DoubleArrayList masses = new DoubleArrayList(32);
    double end = direction > 0 ? law.high() : law.low();
    double mass = MODE_MASS;
    double stop = 0;
    for (double x = law.mode(); x != end && mass > stop; x += direction) {
      mass = direction > 0 ? mass * law.ratio(x) : mass / law.ratio(x - 1);
      masses.add(mass);
      if (stop == 0 && mass < floor * MODE_MASS) stop = mass * NEGLIGIBLE;
    }
    return masses.toDoubleArray();
  }

  /** The p-value of an outcome; 0 if it lies beyond what was worked out. */
  double pValue(double x) {
    if (x < first) return alternative == Alternative.GREATER ? 1 : 0;
    if (x >= first + pValues.length) return alternative == Alternative.LESS ? 1 : 0;
    return pValues[(int) (x - first)];
  }

  /** The keys of a far outcome's p-value and of the next smaller point of the support. */
  static double[] far(CountDistribution law, Alternative alternative, double x) {
    double mode = law.mode();
    int direction = x > mode ? 1 : -1;
    double with = logTail(law, x, direction);
    double without = logTail(law, x + direction, direction);
    if (alternative == Alternative.TWO_SIDED) {
      double level = law.logMass(x);
      // Bisects the other side for its first outcome that is no likelier.
      double inner = mode;
      double outer = direction > 0 ? law.low() - 1 : law.high() + 1;
      while (Math.abs(outer - inner) > 1) {
        double middle = Math.floor((inner + outer) / 2);
        if (law.logMass(middle) <= level + TIE) outer = middle;
        else inner = middle;
      }
      boolean tied = outer >= law.low() && outer <= law.high() && law.logMass(outer) >= level - TIE;
      with = logSum(with, logTail(law, outer, -direction));
      without = logSum(without, logTail(law, tied ? outer - direction : outer, -direction));
    }
    return new double[] {PKey.ofLn(with), PKey.ofLn(without)};
  }

  private static double logTail(CountDistribution law, double from, int direction) {
    if (from < law.low() || from > law.high()) return Double.NEGATIVE_INFINITY;
    double end = direction > 0 ? law.high() : law.low();
    double sum = 1;
    double mass = 1;
    for (double x = from; x != end && mass > NEGLIGIBLE; x += direction) {
      mass = direction > 0 ? mass * law.ratio(x) : mass / law.ratio(x - 1);
      sum += mass;
    }
    return law.logMass(from) + Math.log(sum);
  }

  private static double logSum(double a, double b) {
    double larger = Math.max(a, b);
    if (larger == Double.NEGATIVE_INFINITY) return larger;
    return larger + Math.log1p(Math.exp(Math.min(a, b) - larger));
  }
}
