package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.pvalue.PKey;
import java.io.Serializable;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * L-values and q-values (Rebafka, Roquain and Villers 2019, section 4), by their exact formulas and
 * in logarithms.
 *
 * <p>A score can be far from the null and from its cell's edges too, as a strong one of the other
 * sign is. So a q-value is at most the pair's Bonferroni-adjusted p-value times a factor.
 */
public final class EdgeTest implements Serializable {
  private static final double MARGIN = 1e-6;

  private final Mixture mixture;
  private final double[][] logOdds;
  private final double[] shares;
  private final int[] blockOf;
  private final boolean positive;
  private final double multiplier;
  private final double alpha;

  /** The log odds, and the size of a score, from which a pair is an edge. */
  private final double leastOdds;

  private final double leastScore;

  /**
   * @param shares each cell's share of the pairs, in any unit
   * @param multiplier what a pair's p-value is multiplied by to cap its q-value; +∞ for no cap
   */
  EdgeTest(
      Mixture mixture,
      double[] shares,
      int[] blockOf,
      boolean positive,
      double multiplier,
      double alpha) {
    this.mixture = mixture;
    logOdds = mixture.logOdds();
    this.shares = shares;
    this.blockOf = blockOf;
    this.positive = positive;
    this.multiplier = multiplier;
    this.alpha = alpha;
    leastOdds = crossing(-1e30, 50, odds -> falseShare(odds) <= alpha);
    leastScore = mixture.nullSd * crossing(0, 100, z -> cap(z * mixture.nullSd) <= alpha);
  }

  private static double crossing(double from, double to, DoublePredicate holds) {
    if (!holds.test(to)) return ScoreLaw.INFINITY;
    for (int step = 0; step < 140; step++) {
      double middle = (from + to) / 2;
      if (holds.test(middle)) to = middle;
      else from = middle;
    }
    return to;
  }

  private double odds(int source, int target, double x) {
    double[] terms = logOdds[mixture.cells.of(blockOf[source], blockOf[target])];
    return terms[0] + terms[1] * x + terms[2] * mixture.law.statistic(x);
  }

  double lValue(int source, int target, double x) {
    return 1 / (1 + Math.exp(odds(source, target, x)));
  }

  double qValue(int source, int target, double x) {
    return Double.isNaN(x) ? x : Math.min(falseShare(odds(source, target, x)), cap(x));
  }

  /** Whether the q-value is at most α, which is worked out only near the threshold. */
  boolean isEdge(int source, int target, double x) {
    double odds = odds(source, target, x);
    if (odds > leastOdds + MARGIN) return true;
    return (odds > leastOdds - MARGIN || Math.abs(x) > leastScore * (1 - MARGIN))
        && qValue(source, target, x) <= alpha;
  }

  public PairVerdicts on(Strip scores) {
    return new PairVerdicts() {
      @Override
      public Strip scores() {
        return scores;
      }

      @Override
      public boolean rejects(int source, int target) {
        return isEdge(source, target, scores.at(source, target));
      }

      @Override
      public double lValue(int source, int target) {
        return EdgeTest.this.lValue(source, target, scores.at(source, target));
      }

      @Override
      public double qValue(int source, int target) {
        return EdgeTest.this.qValue(source, target, scores.at(source, target));
      }
    };
  }

  /**
   * The keys of the pairs' p-values under the null, for BH. {@code given} are the p-values that the
   * scores were made from, if any.
   */
  public double[] keys(Strip scores, @Nullable Strip given, TwoSidedP twoSided) {
    if (given != null && mixture.nullSd == 1) return ThresholdVerdicts.keys(given, PKey::of);
    return ThresholdVerdicts.keys(
        scores,
        x ->
            positive
                ? PKey.of(mixture.nullMass(x, ScoreLaw.INFINITY))
                : twoSided.applyAsDouble(x / mixture.nullSd));
  }

  /** BH's verdicts, from those keys as it adjusts them, with this model's l-values. */
  public PairVerdicts byBh(Strip scores, double[] adjusted) {
    return new ThresholdVerdicts(scores, adjusted, alpha, ScoreLaw.INFINITY, this);
  }

  private double cap(double x) {
    if (multiplier == ScoreLaw.INFINITY) return 1;
    double beyond = mixture.nullMass(positive ? x : Math.abs(x), ScoreLaw.INFINITY);
    return Math.min(1, multiplier * (positive ? beyond : 2 * beyond));
  }

  /** Q(t) of equation 24, for the pairs with at least these log odds. */
  private double falseShare(double odds) {
    if (odds == -ScoreLaw.INFINITY) return 1;
    double wrong = 0;
    double right = 0;
    for (int c = 0; c < logOdds.length; c++) {
      EdgeLaw cell = mixture.edges[c];
      if (cell.weight == 0 || shares[c] == 0) continue;
      double[] ends = mixture.law.notBelowZero(logOdds[c][0] - odds, logOdds[c][1], logOdds[c][2]);
      for (int e = 0; e < ends.length; e += 2) {
        wrong += shares[c] * (1 - cell.weight) * mixture.nullMass(ends[e], ends[e + 1]);
        right +=
            shares[c] * cell.weight * mixture.law.mass(ends[e], ends[e + 1], cell.mean, cell.sd);
      }
    }
    // An average of l-values is at most the largest, which stands in where both masses underflow.
    double largest = 1 / (1 + Math.exp(odds));
    return wrong + right > 1e-290 ? Math.min(largest, wrong / (wrong + right)) : largest;
  }
}
