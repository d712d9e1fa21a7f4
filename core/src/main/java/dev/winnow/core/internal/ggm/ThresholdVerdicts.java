package dev.winnow.core.internal.ggm;

import dev.winnow.core.PScale;
import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.internal.blockmodel.PairVerdicts;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.pvalue.PKey;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;

/**
 * BH or Liu's rule, on the pairs of one strip.
 *
 * @param adjusted the keys of the pairs' p-values as BH adjusts them, in the order of {@link #keys}
 */
public record ThresholdVerdicts(GgmOptions options, Strip scores, double[] adjusted)
    implements PairVerdicts {
  /** The two-sided p-values of a strip's pairs, in order. */
  public static double[] keys(Strip scores) {
    DoubleArrayList keys = new DoubleArrayList();
    scores.pairs((source, target, x) -> keys.add(PKey.of(x, PScale.Z)));
    return keys.toDoubleArray();
  }

  /** Liu's threshold is BH's, or 2√(log p) if that is lower. */
  @Override
  public boolean rejects(int source, int target) {
    return qValue(source, target) <= options.alpha
        || (options.test == GgmTest.LIU
            && Math.abs(scores.at(source, target)) >= 2 * Math.sqrt(Math.log(scores.nodes())));
  }

  @Override
  public double lValue(int source, int target) {
    return Double.NaN;
  }

  @Override
  public double qValue(int source, int target) {
    if (source == target) return Double.NaN;
    int low = Math.min(source, target);
    long before = (low - scores.first) * (2L * scores.nodes() - low - scores.first - 1) / 2;
    return PKey.toDouble(adjusted[(int) before + Math.max(source, target) - low - 1]);
  }
}
