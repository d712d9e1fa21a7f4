package dev.winnow.core.hierarchy;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.internal.assumptions.PValueArray;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.hierarchy.GroupTree;
import dev.winnow.core.internal.hierarchy.HierarchyOptions;
import dev.winnow.core.internal.hierarchy.HierarchyRules;
import dev.winnow.core.internal.hierarchy.MemberColumns;
import dev.winnow.core.internal.hierarchy.TreeDecisions;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.NumberOrEstimate;
import dev.winnow.core.internal.options.OptionNames;
import dev.winnow.core.internal.pvalue.GroupedBh;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.RowValues;
import dev.winnow.core.internal.pvalue.RowValues.RowValuesBuilder;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Selects groups of tests, such as genes or traits, and then the tests within those. Benjamini and
 * Bogomolov (2014), and at any depth TreeBH.
 *
 * <pre>{@code
 * GroupDecisions result = Hierarchy.withDefaults().run(pValues, genes);
 * }</pre>
 *
 * <p>A group's p-value is Simes' over those of its children. BH selects R of the G top groups at
 * level α. The children of a selected group then run BH at α·R/G, and so on down: each level's is
 * that of the one above, times the share that was selected there. An adjusted value is BH's among
 * siblings over the product of those shares, and holds only for this α.
 *
 * <p>The selections agree with R's TreeBH. NaN is a missing p-value and a negative label is a
 * missing one; such a test counts nowhere.
 *
 * <p>Instances are immutable: each option returns a copy. Bad input throws {@link
 * InvalidInputException}.
 */
public final class Hierarchy {
  private final HierarchyOptions options;

  private Hierarchy(HierarchyOptions options) {
    this.options = options;
  }

  /** Simes' combination, at level 0.05. */
  public static Hierarchy withDefaults() {
    return new Hierarchy(new HierarchyOptions());
  }

  /** How a group gets its p-value; {@code SIMES} by default. */
  public Hierarchy combine(Combination value) {
    return with(copy -> copy.combine = requireNonNull(value));
  }

  /** The error level; 0.05 by default. */
  public Hierarchy alpha(double value) {
    return with(copy -> copy.alpha = value);
  }

  /** Whether a failed check throws {@link GuaranteeInDoubtException}; not by default. */
  public Hierarchy strict(boolean value) {
    return with(copy -> copy.strict = value);
  }

  /** The ids of the checks that may fail without doubt or a warning; none by default. */
  public Hierarchy accept(String... ids) {
    return with(copy -> copy.accept = List.of(ids));
  }

  /** The scale of the p-values; plain by default. */
  public Hierarchy pScale(PScale value) {
    return with(copy -> copy.pScale = requireNonNull(value));
  }

  /**
   * Divides the χ² statistics by a λ, such as an LD score intercept, if that is above 1; off by
   * default.
   */
  public Hierarchy genomicControl(double lambda) {
    return with(copy -> copy.genomicControl = NumberOrEstimate.of(lambda));
  }

  /** Genomic control by the p-values' own λ, which polygenic signal raises too. */
  public Hierarchy estimateGenomicControl() {
    return with(copy -> copy.genomicControl = NumberOrEstimate.AUTO);
  }

  /**
   * Takes each test's label at each level, the widest first. Labels need only differ among
   * siblings.
   */
  public GroupDecisions run(double[] pValues, int[]... levels) {
    return OptionNames.inJava(Hierarchy.class, () -> decide(pValues, new double[0], levels));
  }

  /**
   * The same, with the plain p-value of each test's narrowest group given, as an eQTL mapper's
   * permutations make it.
   */
  public GroupDecisions runWithGroupPValues(
      double[] pValues, double[] groupPValues, int[]... levels) {
    Checks.sameLength("p-values of groups", groupPValues.length, pValues.length);
    return OptionNames.inJava(
        Hierarchy.class,
        () ->
            with(copy -> copy.groupPColumn = "groupPValues")
                .decide(pValues, PKey.of(groupPValues, PScale.P), levels));
  }

  private GroupDecisions decide(double[] pValues, double[] groupKeys, int[][] levels) {
    Checks.require(
        levels.length > 0, "No groups are named. Give each test's label at one level or more.");
    for (int[] labels : levels) Checks.sameLength("labels", labels.length, pValues.length);
    HierarchyOptions resolved =
        options.with(
            copy ->
                copy.levels = IntStream.range(0, levels.length).mapToObj(String::valueOf).toList());
    resolved.checkOnArrays();
    Remarks remarks = new Remarks();
    PValueArray input = PValueArray.of(pValues, resolved, remarks);
    Ranking all = Ranking.of(SortedRun.sort(input.keys()));
    RowValues members = members(input.keys(), groupKeys, levels, MemberColumns.of(resolved));
    Checks.requireTests(members.size() > 0);
    GroupTree tree = new GroupTree(members, resolved);
    double[] top =
        GroupedBh.adjust(tree.topKeys(), tree.topFamilies(), new long[] {tree.topKeys().length});
    double[] factor = {top.length / Vectors.sum(PKey.atMost(top, resolved.alpha))};
    TreeDecisions decisions = TreeDecisions.of(tree, top, factor, resolved.alpha);
    long rejected = (long) Vectors.sum(PKey.atMost(decisions.tests.column(0), resolved.alpha));
    HierarchyRules.check(
        resolved,
        rejected,
        all.size() - members.size(),
        input.checks(),
        () -> PValueSurvey.of(all),
        remarks);
    return new GroupDecisions(decisions, pValues.length, resolved, resolved.conclude(remarks));
  }

  private static RowValues members(
      double[] keys, double[] groupKeys, int[][] levels, MemberColumns layout) {
    RowValuesBuilder members = new RowValuesBuilder(layout.width());
    double[] values = new double[layout.width()];
    for (int row = 0; row < keys.length; row++) {
      values[MemberColumns.KEY] = keys[row];
      for (int level = 0; level < levels.length; level++)
        values[layout.label(level)] = levels[level][row] < 0 ? Double.NaN : levels[level][row];
      if (layout.groupKey() >= 0) values[layout.groupKey()] = groupKeys[row];
      if (MemberColumns.isWhole(values)) members.add(row, values);
    }
    return members.build();
  }

  private Hierarchy with(Consumer<HierarchyOptions> change) {
    return new Hierarchy(options.with(change));
  }
}
