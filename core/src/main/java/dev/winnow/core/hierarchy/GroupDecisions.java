package dev.winnow.core.hierarchy;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.Checked;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.hierarchy.HierarchyOptions;
import dev.winnow.core.internal.hierarchy.HierarchyRules;
import dev.winnow.core.internal.hierarchy.TreeDecisions;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.RowValues;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The result of {@link Hierarchy}. Immutable. */
public final class GroupDecisions implements Checked {
  private final RowValues groups;
  private final double[] adjusted;
  private final double level;
  private final String guarantee;
  private final Audit audit;

  GroupDecisions(TreeDecisions decisions, int rows, HierarchyOptions options, Audit audit) {
    this.audit = audit;
    guarantee = HierarchyRules.guarantee(options);
    level = PKey.of(options.alpha);
    groups = RowValues.join(List.of(decisions.groups), TreeDecisions.GROUP_WIDTH);
    adjusted = new double[rows];
    Arrays.fill(adjusted, Double.NaN);
    for (int i = 0; i < decisions.tests.size(); i++)
      adjusted[(int) decisions.tests.rows[i]] = decisions.tests.column(0)[i];
  }

  /** The groups of all levels, in the order of their best tests. */
  public List<TestGroup> groups() {
    return IntStream.range(0, groups.size()).mapToObj(this::group).toList();
  }

  private TestGroup group(int g) {
    double key = groups.column(TreeDecisions.ADJUSTED)[g];
    return new TestGroup(
        (int) groups.column(TreeDecisions.LEVEL)[g],
        (int) groups.rows[g],
        (long) groups.column(TreeDecisions.TESTS)[g],
        PKey.toDouble(groups.column(TreeDecisions.KEY)[g]),
        PKey.toDouble(key),
        key <= level,
        (long) groups.column(TreeDecisions.REJECTED)[g]);
  }

  /**
   * The tests' adjusted p-values, which hold only for this level; NaN outside the selected groups.
   */
  public double[] adjustedPValues() {
    return Arrays.stream(adjusted).map(PKey::toDouble).toArray();
  }

  /** Whether the test at an index of the input is a discovery. */
  public boolean isRejected(int index) {
    return adjusted[index] <= level;
  }

  /** The number of rejected tests. */
  public long rejected() {
    return Arrays.stream(adjusted).filter(key -> key <= level).count();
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
