package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.pvalue.LowerHull;
import dev.winnow.core.internal.pvalue.PKey;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The test of "no signal" that guards ADDOW (Durand 2018, 2.4.2): the greatest excess of rejections
 * over their expected number, for any weights and any threshold up to α, against its null
 * replicates.
 *
 * <p>The excess is taken on the least concave majorants, in the data and the replicates alike. That
 * keeps the test exact, and spares each replicate a knapsack problem.
 */
final class PreTest {
  /** Replicates are skipped if a bound on the p-value is under this share of their least one. */
  private static final double CERTAIN = 1e-6;

  private static final int REPLICATES_PER_TASK = 16;

  private PreTest() {}

  static double pValue(Tasks tasks, GroupProfile profile, double alpha, int replicates, long seed) {
    long[] sizes = profile.sizes;
    double observed = excess(profile.hulls, sizes, alpha);
    // The DKW inequality in each group, whose share of the excess follows the root of its size.
    double roots = Arrays.stream(sizes).mapToDouble(Math::sqrt).sum();
    double least = 1.0 / (replicates + 1);
    if (sizes.length * Math.exp(-2 * Math.pow(observed / roots, 2)) < CERTAIN * least) return least;
    Tasks.Work<long[], Double> replicate = (own, index) -> nullExcess(own, alpha, seed, index);
    List<Double> nulls =
        tasks.mapInBatches(tasks.share(sizes), replicates, REPLICATES_PER_TASK, replicate);
    return (1 + nulls.stream().filter(excess -> excess >= observed).count()) / (replicates + 1.0);
  }

  private static double nullExcess(long[] sizes, double alpha, long seed, int index) {
    ZigguratSampler.Exponential exponential =
        ZigguratSampler.Exponential.of(RandomStreams.of(seed, -1L - index));
    LowerHull[] hulls = new LowerHull[sizes.length];
    for (int g = 0; g < sizes.length; g++) hulls[g] = uniformHull(sizes[g], exponential);
    return excess(hulls, sizes, alpha);
  }

  private static double excess(LowerHull[] hulls, long[] sizes, double alpha) {
    double[] prices = Arrays.stream(sizes).asDoubleStream().toArray();
    Relaxation best = new Relaxation(hulls, prices, 0, alpha * Arrays.stream(sizes).sum(), 1);
    return best.rejections - best.cost;
  }

  /**
   * Sorted uniform values are partial sums of exponentials over their total, and scaling keeps a
   * hull's vertices.
   */
  private static LowerHull uniformHull(long size, ZigguratSampler.Exponential exponential) {
    LowerHull sums = GroupProfile.fromOrigin();
    double sum = exponential.sample();
    for (long rank = 1; rank <= size; rank++, sum += exponential.sample())
      sums.add(rank, PKey.of(sum));
    LowerHull hull = GroupProfile.fromOrigin();
    for (int v = 1; v < sums.size(); v++) hull.add(sums.rank(v), PKey.over(sums.key(v), sum));
    return hull;
  }
}
