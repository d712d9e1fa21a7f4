package dev.winnow.core.internal.blockmodel;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The knots between which each score is shared out, so that a histogram stands for any number of
 * scores. They are evenly spaced in the score, or for positive scores in its root, and widen
 * geometrically far out.
 */
final class ScoreGrid implements Serializable {
  /** Where the even spacing ends, in units of the null. */
  private static final double EVEN = 10;

  final double[] knots;
  private final boolean rooted;
  private final double perUnit;
  private final double evenSteps;
  private final double start;
  private final double end;

  /** Scores beyond {@code least} and {@code most} count as these ends. */
  ScoreGrid(ScoreLaw law, double unit, long pairs, double least, double most) {
    rooted = law == ScoreLaw.GAMMA;
    // Sharing adds step²/6 to the variance, which is worth pairs × step⁴/144 to the likelihood.
    double step = Math.max(0.01, Math.min(0.1, Math.pow(30.0 / pairs, 0.25)));
    perUnit = rooted ? 2 / (step * Math.sqrt(unit)) : 1 / (step * unit);
    evenSteps = EVEN / step;
    start = Math.floor(steps(least));
    end = steps(most);
    knots = new double[(int) (end - start) + 2];
    Arrays.setAll(knots, b -> scoreAt(start + b));
  }

  private double scoreAt(double steps) {
    double even =
        Math.abs(steps) <= evenSteps
            ? steps
            : Math.copySign(evenSteps * Math.exp(Math.abs(steps) / evenSteps - 1), steps);
    return rooted ? Math.pow(Math.max(even, 0.25) / perUnit, 2) : even / perUnit;
  }

  private double steps(double x) {
    double even = (rooted ? Math.sqrt(x) : x) * perUnit;
    return Math.abs(even) <= evenSteps
        ? even
        : Math.copySign(evenSteps * (1 + StrictMath.log(Math.abs(even) / evenSteps)), even);
  }

  /** The number of the knot below a score, plus its share of the way to the next. */
  double position(double x) {
    double steps = steps(x);
    return steps < start ? 0 : (steps > end ? end : steps) - start;
  }

  double clamp(double x) {
    return Math.max(knots[0], Math.min(knots[knots.length - 1], x));
  }
}
