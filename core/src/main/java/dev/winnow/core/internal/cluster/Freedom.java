package dev.winnow.core.internal.cluster;

import org.apache.commons.numbers.gamma.Digamma;

/** The estimate of the degrees of freedom that all Student clusters of a mixture share. */
final class Freedom {
  /** Where an estimate starts. */
  static final double START = 10;

  private static final double LEAST = 1;

  /** With this many, Student's law is as good as normal. */
  private static final double MOST = 200;

  private static final int BISECTIONS = 40;

  private Freedom() {}

  /** The nearest degrees of freedom that an estimate may have, from their inverse. */
  static double allowed(double inverse) {
    return Math.max(LEAST, 1 / Math.max(1 / MOST, inverse));
  }

  /**
   * The next estimate, by the accelerated EM step of Hasannasab, Hertrich, Laus and Steidl (2021).
   *
   * @param unevenness the mean of u − log u − 1, where u is a row's expected precision
   */
  static double next(double unevenness, int features) {
    double low = 1 / MOST;
    double high = 1 / LEAST;
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (low + high) / 2;
      double half = 0.5 / middle;
      double expected = gap(half + features / 2.0) - gap(half);
      if (expected < unevenness) low = middle;
      else high = middle;
    }
    return 1 / high;
  }

  private static double gap(double x) {
    return Digamma.value(x) - Math.log(x);
  }
}
