package dev.winnow.core.internal.adjust;

import dev.winnow.core.adjust.AdjustMethod;
import dev.winnow.core.internal.pvalue.Decision;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.pvalue.StepScores;
import dev.winnow.core.internal.pvalue.Stepwise;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.numbers.core.DD;
import org.jspecify.annotations.Nullable;

/**
 * BH, Holm and Bonferroni with weights fixed in advance, on a ranking of p/w tagged with w.
 *
 * <p>Weights count relative to their mean. Genovese, Roeder and Wasserman (2006); Holm (1979).
 */
public final class GivenWeights {
  /** Keeps every sum of weights, and every p/w, inside the range of a double. */
  private static final double LIMIT = 1e100;

  public static final String REMEDY = "Give each test a weight of 0, or between 1e-100 and 1e100.";

  private GivenWeights() {}

  public static boolean isValid(double weight) {
    return weight == 0 || (weight >= 1 / LIMIT && weight <= LIMIT);
  }

  /** The keys of p/w. Under weight 0 only a p-value of 0 can be rejected. */
  public static double[] keys(double[] keys, double[] weights) {
    double[] weighted = new double[keys.length];
    // Adding 0 turns a weight of -0 into 0.
    Arrays.setAll(weighted, i -> PKey.over(keys[i], weights[i] + 0.0));
    return weighted;
  }

  /** Returns null if every weight is 0. The threshold is on p/w, for weights of mean 1. */
  static @Nullable Decision decide(AdjustMethod method, Ranking ranking, double alpha) {
    // Sums carry twice a double's digits, so they do not depend on where the runs are cut.
    List<double[]> sums = ranking.map(GivenWeights::sum);
    double[][] after = new double[sums.size()][];
    DD sum = DD.ZERO;
    for (int r = after.length - 1; r >= 0; r--) {
      after[r] = new double[] {sum.hi(), sum.lo()};
      sum = sum.add(DD.ofSum(sums.get(r)[0], sums.get(r)[1]));
    }
    double total = sum.doubleValue();
    if (total == 0) return null;
    Decision decision =
        switch (method) {
          case BH -> Stepwise.up(ranking, StepScores.linear(total), 1, alpha);
          case HOLM -> Stepwise.down(ranking, run -> holmScores(run, after[run.index]), alpha);
          default -> Decision.of(ranking, SingleStep.bonferroni(total), alpha);
        };
    return new Decision(
        decision.rejected, PKey.times(decision.threshold, total / ranking.size()), decision.curve);
  }

  private static double[] sum(SortedRun run) {
    DD sum = DD.ZERO;
    for (double weight : run.tags) sum = sum.add(weight);
    return new double[] {sum.hi(), sum.lo()};
  }

  private static IntToDoubleFunction holmScores(SortedRun run, double[] after) {
    double[] scores = new double[run.keys.length];
    DD left = DD.ofSum(after[0], after[1]);
    for (int i = scores.length - 1; i >= 0; i--) {
      left = left.add(run.tags[i]);
      scores[i] =
          run.keys[i] == Double.POSITIVE_INFINITY ? 1 : PKey.times(run.keys[i], left.doubleValue());
    }
    return i -> scores[i];
  }
}
