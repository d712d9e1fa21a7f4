package dev.winnow.core.hierarchy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.core.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HierarchyTest {
  private static int[] codes(List<String> labels) {
    List<String> distinct = labels.stream().distinct().toList();
    return labels.stream().mapToInt(distinct::indexOf).toArray();
  }

  private static List<String> rejections(GroupDecisions result, int rows) {
    return IntStream.range(0, rows)
        .mapToObj(row -> String.valueOf(result.isRejected(row)))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.1})
  void genesAgreeWithTreeBhAndMetapod(double alpha) {
    Reference genes = Reference.read("groups/genes.csv");
    Reference expected = Reference.read("groups/genes_expected_groups.csv");
    for (Combination rule : Combination.values()) {
      GroupDecisions result =
          Hierarchy.withDefaults()
              .alpha(alpha)
              .combine(rule)
              .run(genes.numbers("p"), codes(genes.text("gene")));
      assertThat(result.groups())
          .hasSize((int) Arrays.stream(expected.numbers("simes")).filter(p -> p >= 0).count());
      for (TestGroup group : result.groups()) {
        Reference row = expected.where("gene", genes.text("gene").get(group.bestTest()));
        assertThat(genes.text("id").get(group.bestTest())).isEqualTo(row.text("lead").get(0));
        Reference.assertClose(
            new double[] {group.tests(), group.pValue(), group.adjustedPValue()},
            new double[] {
              row.number("tests"), row.number(rule.toString()), row.number(rule + "_bh")
            },
            1e-12);
        if (rule == Combination.SIMES)
          assertThat(row.text("selected_" + alpha))
              .containsExactly(String.valueOf(group.selected()));
      }
      if (rule == Combination.SIMES)
        assertThat(rejections(result, genes.size()))
            .isEqualTo(
                Reference.read("groups/genes_expected_tests.csv").text("rejected_" + alpha).stream()
                    .map(cell -> String.valueOf(cell.equals("true")))
                    .toList());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.1})
  void threeLevelsAgreeWithTreeBh(double alpha) {
    Reference tree = Reference.read("groups/tree.csv");
    Reference expected = Reference.read("groups/tree_expected.csv");
    GroupDecisions result =
        Hierarchy.withDefaults()
            .alpha(alpha)
            .run(tree.numbers("p"), codes(tree.text("variant")), codes(tree.text("trait")));
    assertThat(rejections(result, tree.size())).isEqualTo(expected.text("test_" + alpha));
    for (TestGroup group : result.groups())
      assertThat(String.valueOf(group.selected()))
          .isEqualTo(
              expected
                  .text((group.level() == 1 ? "variant_" : "trait_") + alpha)
                  .get(group.bestTest()));
  }

  /**
   * P-values on a grid land exactly on the thresholds, where rounding could part a group from its
   * children.
   */
  @Test
  void everySelectedGroupHasARejectedTest() {
    long selected = 0;
    for (int seed = 0; seed < 2000; seed++) {
      Random random = new Random(seed);
      double[] p =
          random.ints(24, 1, 30).mapToDouble(k -> 0.05 / k * random.nextInt(1, 4)).toArray();
      int[][] levels =
          Stream.generate(() -> random.ints(24, 0, 3).toArray()).limit(3).toArray(int[][]::new);
      for (TestGroup group :
          Hierarchy.withDefaults().alpha(0.05 / random.nextInt(1, 8)).run(p, levels).groups()) {
        assertThat(group.rejected() > 0).isEqualTo(group.selected());
        if (group.selected()) selected++;
      }
    }
    assertThat(selected).isGreaterThan(1000);
  }

  @Test
  void aReadyPValueSelectsAndTheTestsFollow() {
    double[] p = {0.001, 0.5, 1e-9, Double.NaN, 1e-9};
    int[] genes = {7, 7, 8, 8, -1};
    GroupDecisions result =
        Hierarchy.withDefaults()
            .runWithGroupPValues(p, new double[] {0.01, 0.01, 0.3, 0.3, 0.1}, genes);
    assertThat(result.groups())
        .containsExactly(
            new TestGroup(1, 0, 2, 0.01, 0.02, true, 1),
            new TestGroup(1, 2, 1, 0.3, 0.3, false, 0));
    assertThat(result.adjustedPValues())
        .isEqualTo(new double[] {0.004, 1, Double.NaN, Double.NaN, Double.NaN});
    assertThat(result.warnings().toString()).contains("left out: 1");
    assertThatThrownBy(
            () ->
                Hierarchy.withDefaults()
                    .runWithGroupPValues(p, new double[] {0.01, 0.02, 0.3, 0.3, 0.1}, genes))
        .hasMessageContaining("rows 1 and 2");
  }
}
