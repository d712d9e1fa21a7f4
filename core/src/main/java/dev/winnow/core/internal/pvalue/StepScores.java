package dev.winnow.core.internal.pvalue;

import org.apache.commons.numbers.core.Sum;

/** The {@link Stepwise} scores of the classical procedures for m tests, rounded as in R. */
public final class StepScores {
  private static final double EULER = 0.5772156649015329;

  private StepScores() {}

  /** Critical values αk/m₀. */
  public static Stepwise.Score linear(double m0) {
    return run -> i -> PKey.times(run.keys[i], m0 / run.rank(i));
  }

  /** Critical values α/(m − k + 1), as Holm and Hochberg have them. */
  public static Stepwise.Score remaining(long m) {
    return run -> i -> PKey.times(run.keys[i], (double) (m - run.rank(i) + 1));
  }

  public static Stepwise.Score gavrilov(long m) {
    return run ->
        i -> {
          double odds = PKey.over(run.keys[i], 1 - Math.max(0, run.keys[i]));
          return PKey.times(odds, (double) (m - run.rank(i) + 1) / run.rank(i));
        };
  }

  public static Stepwise.Score blanchardRoquain(long m, double lambda) {
    return run ->
        i ->
            run.keys[i] > lambda
                ? 1
                : PKey.times(run.keys[i], (m - run.rank(i) + 1) / ((1 - lambda) * run.rank(i)));
  }

  public static Stepwise.Score benjaminiLiu(long m) {
    return run ->
        i -> {
          double left = (double) (m - run.rank(i) + 1);
          return PKey.times(PKey.anyOf(run.keys[i], left), left / m);
        };
  }

  /** 1 + 1/2 + … + 1/m. */
  public static double harmonic(long m) {
    if (m > 10_000) return Math.log((double) m) + EULER + 0.5 / m - 1 / (12.0 * m * m);
    Sum sum = Sum.create();
    for (long k = 1; k <= m; k++) sum.add(1.0 / k);
    return sum.getAsDouble();
  }
}
