package dev.winnow.core.compare;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.Checked;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.compare.MatchTally;
import java.util.List;

/** The result of {@link Compare}. Immutable. */
public final class Comparison implements Checked {
  private final List<ChangedTest> changes;
  private final MatchTally tally;
  private final long minTrueGained;
  private final String guarantee;
  private final Audit audit;

  Comparison(
      List<ChangedTest> changes,
      MatchTally tally,
      long minTrueGained,
      String guarantee,
      Audit audit) {
    this.changes = changes;
    this.tally = tally;
    this.minTrueGained = minTrueGained;
    this.guarantee = guarantee;
    this.audit = audit;
  }

  /**
   * The tests that either run rejected: those of the new run in its order, and then the removed
   * ones.
   */
  public List<ChangedTest> changes() {
    return changes;
  }

  /** The number of findings with one kind of change. */
  public long count(Change change) {
    return tally.count(change);
  }

  /** The least number of real findings among the gained and added ones. */
  public long minTrueGained() {
    return minTrueGained;
  }

  /** What deserves a look before the result is trusted. */
  public List<String> warnings() {
    return audit.warnings();
  }

  @Override
  public List<AssumptionCheck> checks() {
    return audit.checks();
  }

  /** What is controlled, under which assumption. */
  public String guarantee() {
    return guarantee;
  }
}
