package dev.winnow.core.weighted;

import dev.winnow.core.internal.weighted.Weighting;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/** The result of {@link Weighted}. */
public final class WeightedDecisions {
  private final Weighting weighting;
  private final double[] weights;
  private final String guarantee;
  private final BitSet rejected = new BitSet();

  WeightedDecisions(
      Weighting weighting, double[] keys, int[] groups, double[] folds, String guarantee) {
    this.weighting = weighting;
    this.guarantee = guarantee;
    weights = new double[keys.length];
    for (int i = 0; i < keys.length; i++) {
      int fold = folds.length == 0 ? 0 : (int) folds[i];
      weights[i] = Double.isNaN(keys[i]) ? Double.NaN : weighting.weight(groups[i], fold);
      if (weighting.rejects(groups[i], fold, keys[i])) rejected.set(i);
    }
  }

  /**
   * Each test's weight, which includes the gain from the share of nulls; NaN for a missing test. A
   * fresh copy.
   */
  public double[] weights() {
    return weights.clone();
  }

  /** Whether the test at an index of the input is a discovery; false if it is missing. */
  public boolean isRejected(int index) {
    return rejected.get(Objects.checkIndex(index, weights.length));
  }

  /** The number of discoveries. */
  public long rejected() {
    return weighting.totalRejected();
  }

  /** The number of discoveries that plain BH makes. */
  public long rejectedByBh() {
    return weighting.rejectedByBh;
  }

  /** The groups' shares of nulls, averaged over the tests. */
  public double pi0() {
    return weighting.pi0();
  }

  /** Why the level may not hold on these data, such as signal that is too weak for the method. */
  public List<String> warnings() {
    return List.copyOf(weighting.warnings);
  }

  /** One sentence: what is controlled, under which assumption. */
  public String guarantee() {
    return guarantee;
  }
}
