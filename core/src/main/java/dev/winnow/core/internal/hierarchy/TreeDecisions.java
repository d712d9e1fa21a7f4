package dev.winnow.core.internal.hierarchy;

import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.RowValues;
import dev.winnow.core.internal.pvalue.RowValues.RowValuesBuilder;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What is selected in a {@link GroupTree}, once BH has run on the top groups of the whole family.
 */
public final class TreeDecisions implements Serializable {
  /** The values of a group. The row is that of its best test. */
  public static final int LEVEL = 0;

  public static final int LABEL = 1;
  public static final int TESTS = 2;
  public static final int KEY = 3;
  public static final int ADJUSTED = 4;
  public static final int REJECTED = 5;
  public static final int GROUP_WIDTH = 6;

  public final RowValues groups;

  /** The tests in selected groups, with their adjusted keys. */
  public final RowValues tests;

  /** The tests of the narrowest groups, with those that the input is said to lack. */
  public final long allTests;

  private TreeDecisions(RowValues groups, RowValues tests, long allTests) {
    this.allTests = allTests;
    this.groups = groups;
    this.tests = tests;
  }

  /**
   * The children of a selected group run BH at its level, times the share that was selected of it
   * and its siblings.
   *
   * @param topAdjusted BH's values for the top groups
   * @param topFactors for each family, its top groups over those that are selected
   */
  public static TreeDecisions of(
      GroupTree tree, double[] topAdjusted, double[] topFactors, double alpha) {
    double level = PKey.of(alpha);
    int depth = tree.layout.depth();
    double[][] adjusted = new double[depth + 1][];
    double[][] factors = new double[depth + 1][];
    adjusted[0] = topAdjusted;
    factors[0] = topFactors;
    for (int l = 1; l <= depth; l++) {
      TreeLevel own = tree.levels[l];
      adjusted[l] = new double[own.size()];
      int[] selected = new int[tree.levels[l - 1].size()];
      for (int node = 0; node < own.size(); node++) {
        int parent = own.parents[node];
        adjusted[l][node] =
            adjusted[l - 1][parent] <= level
                ? scaled(own.amongSiblings[node], tree, factors, l - 1, parent)
                : Double.NaN;
        if (adjusted[l][node] <= level) selected[parent]++;
      }
      long[] children = tree.levels[l - 1].children;
      factors[l] =
          IntStream.range(0, selected.length)
              .mapToDouble(parent -> (double) children[parent] / selected[parent])
              .toArray();
    }
    double[] ofTests = adjusted[depth];
    RowValues tests =
        new RowValues(tree.members.rows, ofTests)
            .select(
                IntStream.range(0, ofTests.length)
                    .filter(i -> !Double.isNaN(ofTests[i]))
                    .toArray());
    return new TreeDecisions(
        groups(tree, adjusted, alpha), tests, Arrays.stream(tree.levels[depth - 1].children).sum());
  }

  /**
   * Applies the factors one by one from below, as the groups' own values had them, so that rounding
   * leaves no selected group without a child.
   */
  private static double scaled(
      double key, GroupTree tree, double[][] factors, int level, int group) {
    double scaled = key;
    for (int l = level, node = group; l >= 0; l--) {
      node = tree.levels[l].parents[node];
      scaled = PKey.times(scaled, factors[l][node]);
    }
    return Math.min(1, scaled);
  }

  private static RowValues groups(GroupTree tree, double[][] adjusted, double alpha) {
    RowValuesBuilder groups = new RowValuesBuilder(GROUP_WIDTH);
    double[] below = PKey.atMost(adjusted[tree.layout.depth()], alpha);
    for (int l = tree.layout.depth() - 1; l >= 0; l--) {
      TreeLevel own = tree.levels[l];
      double[] rejected = new double[own.size()];
      for (int child = 0; child < below.length; child++) {
        if (below[child] > 0) rejected[tree.levels[l + 1].parents[child]] += below[child];
      }
      double[] labels = tree.members.column(tree.layout.label(l));
      for (int g = 0; g < rejected.length; g++)
        groups.add(
            tree.members.rows[own.best[g]],
            l + 1,
            labels[own.best[g]],
            own.tests[g],
            own.keys[g],
            adjusted[l][g],
            rejected[g]);
      below = rejected;
    }
    return groups.build();
  }
}
