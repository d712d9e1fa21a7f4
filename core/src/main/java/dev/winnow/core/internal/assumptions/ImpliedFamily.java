package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.pvalue.StepScores;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The number of tests for which a column was adjusted, as its values beside the smallest p-values
 * show it.
 */
public final class ImpliedFamily {
  /** Values of three digits agree so well. */
  private static final double ROUNDING = 0.012;

  private ImpliedFamily() {}

  /**
   * The size of a family that is clearly larger than so many rows; NaN if there is no sign of one.
   *
   * @param keys the smallest p-values, ascending
   * @param adjusted their adjusted values
   * @param families the sizes that the table itself could have been adjusted for
   */
  public static double beyond(double[] keys, double[] adjusted, long... families) {
    int[] usable =
        IntStream.range(0, keys.length)
            .filter(k -> keys[k] > 0 && adjusted[k] > keys[k] && adjusted[k] < 0.99)
            .toArray();
    if (usable.length == 0) return Double.NaN;
    double[] factors = Arrays.stream(usable).mapToDouble(k -> adjusted[k] / keys[k]).toArray();
    boolean capped = Arrays.stream(adjusted).anyMatch(value -> value == 1);
    double size =
        isOneFactor(factors) && (capped || keys[usable[usable.length - 1]] > 2 * keys[usable[0]])
            ? factors[0]
            : ofStepUp(usable, factors);
    for (long own : families) {
      // Benjamini and Yekutieli's method is BH for a larger family.
      if (size < 1.1 * own || Math.abs(size / (own * StepScores.harmonic(own)) - 1) < 2 * ROUNDING)
        return Double.NaN;
    }
    return size;
  }

  /** Bonferroni's method multiplies all by the family's size, and Holm's nearly so. */
  private static boolean isOneFactor(double[] factors) {
    return Arrays.stream(factors).allMatch(factor -> Math.abs(factor / factors[0] - 1) < 0.05);
  }

  /**
   * Under BH, adjusted × rank / p is at most the family's size, and often that. Rows that were not
   * chosen by their p-values have other ranks, and do not agree.
   */
  private static double ofStepUp(int[] usable, double[] factors) {
    double[] sizes =
        IntStream.range(0, usable.length).mapToDouble(i -> factors[i] * (usable[i] + 1)).toArray();
    double most = Arrays.stream(sizes).max().orElseThrow();
    int[] ranks =
        IntStream.range(0, sizes.length)
            .filter(i -> sizes[i] > (1 - ROUNDING) * most)
            .map(i -> usable[i] + 1)
            .toArray();
    return ranks.length >= 3 && ranks[ranks.length - 1] >= 1.5 * ranks[0] ? most : Double.NaN;
  }
}
