package dev.winnow.core.internal.posthoc;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.KeyBound;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.distribution.GammaDistribution;

/**
 * Closed testing with Fisher's combination, by the exact shortcut of Durand (2018), A.1.4.
 *
 * <p>A selection may hold v nulls if some set with v of its tests is not rejected. Of all such sets
 * of one size, the hardest to reject has the selection's v largest p-values and the largest of all
 * others, so a value of v is tried in one pass.
 */
final class FisherBound implements KeyBound {
  static final int MAX_TESTS = 50_000;

  /** −ln p of the family, ascending. */
  private final double[] scores;

  /** At index n, the sum of n scores that rejects. */
  private final double[] critical;

  private FisherBound(double[] scores, double[] critical) {
    this.scores = scores;
    this.critical = critical;
  }

  static FisherBound of(Ranking family, double alpha) {
    Checks.require(
        family.size() <= MAX_TESTS,
        "--bound fisher takes up to %,d tests, and there are %,d. Use --bound ari, or dkw for weak"
            + " signal that is concentrated in regions.",
        MAX_TESTS,
        family.size());
    double[] critical = new double[(int) family.size() + 1];
    for (int n = 1; n < critical.length; n++)
      critical[n] = GammaDistribution.of(n, 1).inverseSurvivalProbability(alpha);
    return new FisherBound(scores(family), critical);
  }

  private static double[] scores(Ranking keys) {
    DoubleStream all = keys.map(run -> run.keys).stream().flatMapToDouble(Arrays::stream);
    return KeySort.sorted(
        all.map(key -> key > 0 ? 0 - StrictMath.log(key) : -PKey.ln(key)).toArray());
  }

  @Override
  public double cutoff() {
    return 1;
  }

  @Override
  public long minTrue(Ranking selection) {
    double[] own = scores(selection);
    return (long) own.length - SortedIndex.first(own.length, v -> !mayBeNull(own, 0, v + 1));
  }

  @Override
  public int[] minTrueOfSmallest(SortedRun smallest) {
    int[] real = new int[smallest.keys.length];
    for (int k = 1, nulls = 0; k <= real.length; k++) {
      if (mayBeNull(scores, scores.length - k, nulls + 1)) nulls++;
      real[k - 1] = k - nulls;
    }
    return real;
  }

  /** Whether some set that is not rejected holds these ascending scores. */
  private boolean mayBeNull(double[] own, int from, int count) {
    double sum = 0;
    for (int i = from; i < from + count; i++) sum += own[i];
    int size = count;
    int next = from;
    for (int i = 0; i < scores.length && sum >= critical[size]; i++) {
      if (next < from + count && scores[i] == own[next]) {
        next++;
      } else {
        sum += scores[i];
        size++;
      }
    }
    return sum < critical[size];
  }
}
