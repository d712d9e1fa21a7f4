package dev.winnow.core.weighted;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.Checked;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.weighted.Weighting;
import dev.winnow.core.internal.weighted.Weighting.WeightedRows;
import java.util.List;

/** The result of {@link Weighted}. */
public final class WeightedDecisions implements Checked {
  private final Weighting weighting;
  private final WeightedRows rows;
  private final String guarantee;
  private final Audit audit;

  WeightedDecisions(Weighting weighting, WeightedRows rows, String guarantee, Audit audit) {
    this.audit = audit;
    this.weighting = weighting;
    this.rows = rows;
    this.guarantee = guarantee;
  }

  /**
   * Each test's weight, which includes the gain from the share of nulls; NaN for a missing test. A
   * fresh copy.
   */
  public double[] weights() {
    return rows.weights().clone();
  }

  /** Whether the test at an index of the input is a discovery; false if it is missing. */
  public boolean isRejected(int index) {
    return rows.rejected()[index] == 1;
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
    return audit.warnings();
  }

  @Override
  public List<AssumptionCheck> checks() {
    return audit.checks();
  }

  /** One sentence: what is controlled, under which assumption. */
  public String guarantee() {
    return guarantee;
  }
}
