package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.math.Normal;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.apache.commons.numbers.gamma.Trigamma;
import org.apache.commons.numbers.rootfinder.BrentSolver;

/**
 * A null and its alternatives, each given by its mean and standard deviation. In both families the
 * log of the likelihood ratio is a + bx + cT(x).
 *
 * <p>An alternative is kept apart from the null. Otherwise the share of edges is not identified,
 * and pure noise can be declared a complete graph.
 */
enum ScoreLaw {
  GAUSSIAN {
    @Override
    double statistic(double x) {
      return x * x;
    }

    @Override
    double logNull(double x, double sd) {
      return -x * x / (2 * sd * sd) - Math.log(sd) - Math.log(2 * Math.PI) / 2;
    }

    @Override
    double nullMean(double sd) {
      return 0;
    }

    @Override
    double[] logRatio(double mean, double sd, double nullSd) {
      double precision = 1 / (sd * sd);
      double constant = Math.log(nullSd / sd) - mean * mean * precision / 2;
      return new double[] {constant, mean * precision, (1 / (nullSd * nullSd) - precision) / 2};
    }

    @Override
    double mass(double from, double to, double mean, double sd) {
      double a = (from - mean) / sd;
      double b = (to - mean) / sd;
      return a > -b ? Normal.above(a) - Normal.above(b) : Normal.above(-b) - Normal.above(-a);
    }

    @Override
    double[] notBelowZero(double a, double b, double c) {
      if (c == 0) {
        if (b > 0) return new double[] {-a / b, INFINITY};
        if (b < 0) return new double[] {-INFINITY, -a / b};
        return a >= 0 ? new double[] {-INFINITY, INFINITY} : new double[0];
      }
      double discriminant = b * b - 4 * a * c;
      if (discriminant <= 0) return c > 0 ? new double[] {-INFINITY, INFINITY} : new double[0];
      double half = -(b + Math.copySign(Math.sqrt(discriminant), b)) / 2;
      double low = Math.min(half / c, a / half);
      double high = Math.max(half / c, a / half);
      return c > 0 ? new double[] {-INFINITY, low, high, INFINITY} : new double[] {low, high};
    }

    @Override
    double[] estimate(
        double mean, double statistic, double nullSd, boolean free, boolean positive) {
      double[] best = {};
      double least = INFINITY;
      for (int piece = 0; piece < (free && !positive ? APART.length : 1); piece++) {
        double gap = APART[piece][0] * nullSd;
        double centre = positive || mean >= 0 ? Math.max(mean, gap) : Math.min(mean, -gap);
        double variance = Math.max(0, statistic - mean * mean) + (centre - mean) * (centre - mean);
        double sd = free ? Math.max(Math.sqrt(variance), APART[piece][1] * nullSd) : nullSd;
        double cost = Math.log(sd) + variance / (2 * sd * sd);
        if (piece == 0 || cost < least) {
          least = cost;
          best = new double[] {centre, sd};
        }
      }
      return best;
    }

    @Override
    double expectedStatistic(double mean, double sd) {
      return mean * mean + sd * sd;
    }
  },

  GAMMA {
    @Override
    double statistic(double x) {
      return Math.log(Math.max(x, Double.MIN_NORMAL));
    }

    @Override
    double logNull(double x, double sd) {
      return -x / sd - Math.log(sd);
    }

    @Override
    double nullMean(double sd) {
      return sd;
    }

    @Override
    double[] logRatio(double mean, double sd, double nullSd) {
      double rate = mean / (sd * sd);
      double shape = Math.max(1, mean * rate);
      double constant = shape * Math.log(rate) - LogGamma.value(shape) + Math.log(nullSd);
      return new double[] {constant, 1 / nullSd - rate, shape - 1};
    }

    @Override
    double mass(double from, double to, double mean, double sd) {
      double rate = mean / (sd * sd);
      DoubleUnaryOperator above =
          x -> x <= 0 ? 1 : x == INFINITY ? 0 : RegularizedGamma.Q.value(mean * rate, rate * x);
      return above.applyAsDouble(from) - above.applyAsDouble(to);
    }

    /** The function is concave, so the set is one interval. Beyond the limit no mass is left. */
    @Override
    double[] notBelowZero(double a, double b, double c) {
      DoubleUnaryOperator at = log -> a + b * Math.exp(log) + c * log;
      double limit = 100;
      double peak = b >= 0 ? limit : Math.max(-limit, Math.min(limit, Math.log(-c / b)));
      if (at.applyAsDouble(peak) < 0) return new double[0];
      BrentSolver solver = new BrentSolver(1e-14, 1e-13, 0);
      return new double[] {
        at.applyAsDouble(-limit) >= 0 ? 0 : Math.exp(solver.findRoot(at, -limit, peak)),
        at.applyAsDouble(limit) >= 0 ? INFINITY : Math.exp(solver.findRoot(at, peak, limit))
      };
    }

    /** The mean is at least twice the null's, and the shape from 1 to 1,000. */
    @Override
    double[] estimate(
        double mean, double statistic, double nullSd, boolean free, boolean positive) {
      double centre = Math.max(mean, 2 * nullSd);
      double gap = Math.max(5e-4, Math.log(centre) - statistic + mean / centre - 1);
      double shape = (3 - gap + Math.sqrt((gap - 3) * (gap - 3) + 24 * gap)) / (12 * gap);
      for (int step = 0; step < 3; step++)
        shape -=
            (Math.log(shape) - Digamma.value(shape) - gap) / (1 / shape - Trigamma.value(shape));
      return new double[] {centre, centre / Math.sqrt(Math.max(1, shape))};
    }

    @Override
    double expectedStatistic(double mean, double sd) {
      double rate = mean / (sd * sd);
      return Digamma.value(mean * rate) - Math.log(rate);
    }
  };

  static final double INFINITY = Double.POSITIVE_INFINITY;

  /** A normal alternative has at least the |mean| and the sd of one of these rows, in null sds. */
  private static final double[][] APART = {{0.75, 0.25}, {0, 1.5}};

  /** T(x). */
  abstract double statistic(double x);

  abstract double expectedStatistic(double mean, double sd);

  abstract double logNull(double x, double sd);

  abstract double nullMean(double sd);

  /** The coefficients a, b and c of the log of the likelihood ratio. */
  abstract double[] logRatio(double mean, double sd, double nullSd);

  /** The probability of an interval. */
  abstract double mass(double from, double to, double mean, double sd);

  /** The ends of the intervals where a + bx + cT(x) ≥ 0. */
  abstract double[] notBelowZero(double a, double b, double c);

  /** The likeliest mean and sd that are allowed, from the averages of x and T(x). */
  abstract double[] estimate(
      double mean, double statistic, double nullSd, boolean free, boolean positive);

  /** The nearest allowed alternative to any mean and sd. */
  final double[] allowed(double mean, double sd, double nullSd, boolean free, boolean positive) {
    double centre = this == GAMMA ? Math.max(mean, nullSd) : mean;
    return estimate(centre, expectedStatistic(centre, sd), nullSd, free, positive);
  }
}
