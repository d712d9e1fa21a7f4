package dev.winnow.core.internal.weighted;

import dev.winnow.core.weighted.Pi0;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Weights for each group and fold, learnt on the other folds.
 *
 * <p>They are the concave majorants' best weights, drawn towards 1 where few discoveries back them,
 * and scaled within their fold: to a mean of 1, or by the weighted Storey estimate of Ignatiadis
 * and Huber (2021).
 */
final class CrossWeights {
  /** With this many discoveries behind it, a learnt weight counts half. */
  private static final double PRIOR_DISCOVERIES = 10;

  private CrossWeights() {}

  /** Takes the profiles without each fold, and last the whole one. */
  static double[][] of(List<GroupProfile> profiles, Pi0 estimate, double alpha) {
    int folds = profiles.size() - 1;
    GroupProfile all = profiles.get(folds);
    double[][] weights = new double[all.sizes.length][folds];
    for (int fold = 0; fold < folds; fold++) {
      GroupProfile others = profiles.get(fold);
      double[] learnt = learn(others, estimate, alpha);
      double size = 0;
      double spent = 0;
      double largest = 0;
      for (int g = 0; g < learnt.length; g++) {
        long own = all.sizes[g] - others.sizes[g];
        size += own;
        spent += learnt[g] * (estimate == Pi0.ONE ? own : all.large[g] - others.large[g]);
        if (own > 0) largest = Math.max(largest, learnt[g]);
      }
      if (estimate == Pi0.STOREY) spent = (largest + spent) / (1 - GroupProfile.LAMBDA);
      for (int g = 0; g < learnt.length; g++)
        weights[g][fold] = size == 0 ? 1 : learnt[g] * size / spent;
    }
    return weights;
  }

  private static double[] learn(GroupProfile training, Pi0 estimate, double alpha) {
    double[] prices = training.prices(training.nullShares(estimate));
    Relaxation best = new Relaxation(training.hulls, prices, alpha, 0, Double.POSITIVE_INFINITY);
    long[] sizes = training.sizes;
    long m = training.tests();
    double meanThreshold =
        IntStream.range(0, sizes.length).mapToDouble(g -> sizes[g] * best.thresholds[g] / m).sum();
    double[] weights = new double[sizes.length];
    for (int g = 0; g < sizes.length; g++) {
      // The group's own discoveries, and those that it would have if it were like the rest.
      double evidence = best.ranks[g] + best.rejections * sizes[g] / m;
      double backed = PRIOR_DISCOVERIES + evidence * best.thresholds[g] / meanThreshold;
      weights[g] = meanThreshold > 0 ? backed / (PRIOR_DISCOVERIES + evidence) : 1;
    }
    return weights;
  }
}
