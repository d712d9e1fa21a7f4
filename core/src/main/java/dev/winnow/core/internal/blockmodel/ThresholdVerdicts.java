package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.pvalue.PKey;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * BH on the pairs of one strip.
 *
 * @param adjusted the keys of the pairs' p-values as BH adjusts them, in the order of {@link #keys}
 * @param sureScore the size of score from which a pair is an edge in any case
 * @param laws gives the l-values; null if there are none
 */
public record ThresholdVerdicts(
    Strip scores, double[] adjusted, double alpha, double sureScore, @Nullable EdgeTest laws)
    implements PairVerdicts {
  /** A key for each pair that starts in a strip, in order; NaN for an unobserved one. */
  public static double[] keys(Strip values, DoubleUnaryOperator keyOf) {
    double[] keys = new double[before(values, values.first + values.rows())];
    Arrays.fill(keys, Double.NaN);
    values.pairs(
        (source, target, x) -> keys[place(values, source, target)] = keyOf.applyAsDouble(x));
    return keys;
  }

  /** How many of a strip's pairs start before a node. */
  private static int before(Strip strip, int node) {
    long rows = (long) node - strip.first;
    return Math.toIntExact(
        strip.isDirected()
            ? rows * strip.nodes()
            : rows * (2L * strip.nodes() - node - strip.first - 1) / 2);
  }

  private static int place(Strip strip, int source, int target) {
    return strip.isDirected()
        ? before(strip, source) + target
        : before(strip, Math.min(source, target)) + Math.abs(target - source) - 1;
  }

  @Override
  public boolean rejects(int source, int target) {
    return qValue(source, target) <= alpha || Math.abs(scores.at(source, target)) >= sureScore;
  }

  @Override
  public double lValue(int source, int target) {
    return laws == null ? Double.NaN : laws.lValue(source, target, scores.at(source, target));
  }

  @Override
  public double qValue(int source, int target) {
    return source == target ? Double.NaN : PKey.toDouble(adjusted[place(scores, source, target)]);
  }
}
