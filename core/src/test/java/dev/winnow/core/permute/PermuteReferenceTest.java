package dev.winnow.core.permute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.Reference;
import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.posthoc.SelectionBound;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On the same shuffles, the answers are those of sanssouci and multtest. */
class PermuteReferenceTest {
  private static Reference read(String name) {
    return Reference.read("permutation/" + name + ".csv");
  }

  /** The rows of a table, without its first so many columns. */
  private static double[][] rows(Reference table, int skipped) {
    return Vectors.transpose(
        table.names().stream().skip(skipped).map(table::numbers).toArray(double[][]::new));
  }

  private static PermutedTests run(Permute permute, String data, String shuffles) {
    Reference table = read(data);
    if (data.equals("given"))
      return permute.runOnNulls(table.numbers("p"), Vectors.transpose(rows(table, 2)));
    return permute
        .designs(rows(read(shuffles + "_permutations"), 0))
        .run(rows(table, 2), table.numbers("design"));
  }

  @Tag("slow")
  @Test
  void everyCalibrationAgrees() {
    Reference cases = read("cases");
    Reference selections = read("selections");
    for (String name : cases.text("case")) {
      Reference one = cases.where("case", name);
      String data = one.text("data").get(0);
      Permute permute =
          Permute.withDefaults()
              .alpha(one.number("alpha"))
              .kMax((int) one.number("K"))
              .singleStep(one.text("step_down").contains("false"))
              .template(Reference.choice(BoundTemplate.class, one.text("template").get(0)));
      if (!data.equals("given"))
        permute =
            permute
                .statistic(
                    Reference.choice(
                        PermuteStatistic.class,
                        one.text("test").get(0).replaceFirst("^t$", "one-sample")))
                .alternative(Reference.choice(Alternative.class, one.text("alternative").get(0)));
      PermutedTests found = run(permute, data, data);
      assertThat(found.lambda() / one.number("lambda")).as(name).isCloseTo(1, within(1e-9));
      if (one.text("tie_sensitive").contains("true")) continue;
      assertThat(found.all().minTrue()).as(name).isEqualTo((long) one.number("min_true"));
      assertThat(Arrays.stream(found.envelope()).asLongStream().toArray())
          .as(name)
          .isEqualTo(read(one.text("run").get(0) + "_envelope").counts(name));
      Reference bounds = read("bounds").where("case", name);
      for (int s = 0; s < bounds.size(); s++) {
        int[] features =
            selections.where("selection", bounds.text("selection").get(s)).text("feature").stream()
                .mapToInt(feature -> Integer.parseInt(feature.substring(1)) - 1)
                .toArray();
        assertThat(found.of(features))
            .as(name)
            .isEqualTo(new SelectionBound(bounds.counts("size")[s], bounds.counts("max_false")[s]));
      }
    }
    assertThat(cases.size()).isEqualTo(108);
  }

  @ParameterizedTest
  @CsvSource({
    "two_groups, welch, WELCH, TWO_SIDED",
    "two_groups, welch_greater, WELCH, GREATER",
    "two_groups, wilcoxon, WILCOXON, TWO_SIDED",
    "dense, welch, WELCH, TWO_SIDED",
    "no_signal, welch, WELCH, TWO_SIDED",
    "continuous, pearson, PEARSON, TWO_SIDED",
    "one_sample, t, ONE_SAMPLE, TWO_SIDED"
  })
  void theObservedTestsAgree(
      String data, String run, PermuteStatistic statistic, Alternative alternative) {
    PermutedTests found =
        run(Permute.withDefaults().statistic(statistic).alternative(alternative), data, data);
    Reference expected = read(data + "_" + run + "_observed");
    for (int f = 0; f < expected.size(); f++) {
      assertThat(found.statistics()[f])
          .isCloseTo(
              expected.numbers("statistic")[f],
              within(1e-9 * Math.abs(found.statistics()[f]) + 1e-14));
      assertThat(found.pValues()[f])
          .isCloseTo(expected.numbers("p")[f], within(1e-9 * found.pValues()[f] + 1e-15));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "welch, WELCH, TWO_SIDED",
    "welch_greater, WELCH, GREATER",
    "student, STUDENT, TWO_SIDED"
  })
  void maxTAgrees(String column, PermuteStatistic statistic, Alternative alternative) {
    PermutedTests found =
        run(
            Permute.withDefaults().statistic(statistic).alternative(alternative),
            "two_groups",
            "maxt");
    assertThat(found.statistics())
        .containsExactly(read("maxt_expected").numbers(column + "_statistic"), within(1e-12));
    assertThat(found.adjustedPValues())
        .containsExactly(read("maxt_expected").numbers(column + "_adjusted"), within(1e-12));
  }

  @Test
  void fewDesignsAreAllUsed() {
    PermutedTests found =
        Permute.withDefaults().run(rows(read("tiny"), 2), read("tiny").numbers("design"));
    assertThat(found.permutations()).isEqualTo(251);
    assertThat(found.adjustedPValues())
        .containsExactly(read("tiny_maxt_expected").numbers("adjusted"), within(1e-12));
  }

  @Test
  void theGolubDataGiveThePeersFigures() {
    Reference golub = Reference.read(Reference.publicData("golub.csv"), ",");
    double[][] samples = rows(golub, 2);
    double[] design =
        golub.text("class").stream().mapToDouble(label -> label.equals("AML") ? 1 : 0).toArray();
    Permute same =
        Permute.withDefaults()
            .designs(
                rows(
                    Reference.read(Reference.publicData("expected/golub_permutations.csv"), ","),
                    0));
    Reference observed = Reference.read(Reference.publicData("expected/golub_observed.csv"), ",");
    Reference expected =
        Reference.read(Reference.publicData("expected/golub_expected.csv"), ",")
            .where("step_down", true);
    for (int c = 0; c < expected.size(); c++) {
      String test = expected.text("test").get(c);
      PermutedTests found =
          same.statistic(Reference.choice(PermuteStatistic.class, test))
              .template(Reference.choice(BoundTemplate.class, expected.text("template").get(c)))
              .run(samples, design);
      assertThat(found.lambda() / expected.numbers("lambda")[c]).isCloseTo(1, within(1e-9));
      assertThat(found.all().minTrue()).isEqualTo(expected.counts("all")[c]);
      if (!test.equals("wilcoxon"))
        assertThat(
                Arrays.stream(found.adjustedPValues())
                    .mapToLong(p -> Math.round(p * 1001))
                    .toArray())
            .isEqualTo(observed.counts(test + "_maxt_count"));
      if (test.equals("welch")) assertThat(found.simesFailures()).isBetween(0.11, 0.13);
    }
  }
}
