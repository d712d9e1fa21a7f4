package dev.winnow.core.internal.weighted;

import dev.winnow.core.weighted.Pi0;
import java.util.Arrays;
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

  /**
   * Among linked tests that are worth fewer independent ones, no fold's share of nulls counts as
   * less than that of all.
   */
  private static final double FEW_INDEPENDENT = 5000;

  private CrossWeights() {}

  /** Takes the profiles without each fold, and last the whole one. */
  static double[][] of(List<GroupProfile> profiles, Pi0 estimate, double alpha) {
    int folds = profiles.size() - 1;
    GroupProfile all = profiles.get(folds);
    double[][] weights = new double[all.sizes.length][folds];
    double leastShare =
        hasFewIndependentTests(profiles)
            ? Math.min(1, Arrays.stream(all.large).sum() / (1 - GroupProfile.LAMBDA) / all.tests())
            : 0;
    for (int fold = 0; fold < folds; fold++) {
      GroupProfile others = profiles.get(fold);
      double[] learnt = learn(others, estimate, alpha);
      double size = 0;
      double spent = 0;
      double largest = 0;
      double total = 0;
      for (int g = 0; g < learnt.length; g++) {
        long own = all.sizes[g] - others.sizes[g];
        size += own;
        total += learnt[g] * own;
        spent += learnt[g] * (estimate == Pi0.ONE ? own : all.large[g] - others.large[g]);
        if (own > 0) largest = Math.max(largest, learnt[g]);
      }
      if (estimate == Pi0.STOREY)
        spent = Math.max(leastShare * total, (largest + spent) / (1 - GroupProfile.LAMBDA));
      for (int g = 0; g < learnt.length; g++)
        weights[g][fold] = size == 0 ? 1 : learnt[g] * size / spent;
    }
    return weights;
  }

  /**
   * Whether linkage leaves a fold so few independent tests that its share of nulls is often far too
   * low. That shows in how much a group's share of large p-values differs between the folds.
   */
  private static boolean hasFewIndependentTests(List<GroupProfile> profiles) {
    GroupProfile all = profiles.get(profiles.size() - 1);
    double chiSquare = 0;
    double freedom = 0;
    for (int g = 0; g < all.sizes.length; g++) {
      if (all.large[g] == 0 || all.large[g] == all.sizes[g]) continue;
      double share = (double) all.large[g] / all.sizes[g];
      freedom--;
      for (GroupProfile others : profiles) {
        double size = (double) (all.sizes[g] - others.sizes[g]);
        if (size == 0) continue;
        double gap = all.large[g] - others.large[g] - share * size;
        chiSquare += gap * gap / (size * share * (1 - share));
        freedom++;
      }
    }
    return chiSquare > 3 * freedom + 15 && all.tests() * freedom / chiSquare < FEW_INDEPENDENT;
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
