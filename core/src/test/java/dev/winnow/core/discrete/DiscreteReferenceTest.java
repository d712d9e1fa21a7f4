package dev.winnow.core.discrete;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.Reference;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiscreteReferenceTest {
  private static int[] ints(Reference table, String column) {
    return Arrays.stream(table.counts(column)).mapToInt(Math::toIntExact).toArray();
  }

  private static DiscreteDecisions run(Discrete discrete, Reference table) {
    return table.names().contains("x")
        ? discrete.binomial(ints(table, "x"), ints(table, "n"), 0.5)
        : discrete.fisher(ints(table, "a"), ints(table, "b"), ints(table, "c"), ints(table, "d"));
  }

  private static void assertClose(
      String what,
      double[] actual,
      double[] expected,
      double relative,
      double absolute,
      double below) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.length; i++) {
      if (expected[i] < below || actual[i] < below - 0.01)
        assertThat(actual[i])
            .as("%s at %d", what, i)
            .isCloseTo(expected[i], within(relative * expected[i] + absolute));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"small", "trial", "ngs", "gwas", "binomial"})
  void agreesWithRDiscreteFdrAndDiscreteMtp(String name) {
    Reference table = Reference.read("discrete/" + name + ".csv");
    Reference allCounts = Reference.read("discrete/counts.csv").where("case", name);
    for (Alternative alternative : Alternative.values()) {
      Discrete sided = Discrete.withDefaults().alternative(alternative);
      String side = alternative.toString().replace('-', '_');
      assertClose("p", run(sided, table).pValues(), table.numbers("p_" + side), 1e-9, 1e-280, 2);
      assertClose(
          "mid-p",
          run(sided.midP(true), table).pValues(),
          table.numbers("midp_" + side),
          1e-9,
          1e-280,
          2);
      Reference critical =
          Reference.read("discrete/" + name + "_critical.csv").where("alternative", side);
      Reference adjusted =
          Reference.read("discrete/" + name + "_adjusted.csv").where("alternative", side);
      for (String method :
          List.of("ahsu", "ahsd", "hsu", "hsd", "hbr", "heyse", "dby", "dbl", "bh", "midp_bh")) {
        Discrete discrete =
            method.equals("midp_bh")
                ? sided.method(DiscreteMethod.BH).midP(true)
                : sided.method(Reference.choice(DiscreteMethod.class, method));
        if (critical.size() > 0 && critical.names().contains(method)) {
          assertClose(
              method + " critical",
              run(discrete.criticalValues(true), table).criticalValues(),
              critical.numbers(method),
              1e-8,
              0,
              2);
        }
        if (adjusted.size() > 0 && adjusted.names().contains(method)) {
          assertClose(
              method + " adjusted",
              run(discrete, table).adjustedPValues(),
              adjusted.numbers(method),
              1e-8,
              method.equals("dbl") ? 1e-12 : 1e-280,
              0.99);
        }
        for (double alpha : new double[] {0.05, 0.1}) {
          Reference counts = allCounts.where("alternative", side).where("alpha", alpha);
          DiscreteDecisions result = run(discrete.alpha(alpha), table);
          assertThat(result.rejected())
              .as("%s %s %s", method, side, alpha)
              .isEqualTo((long) counts.where("method", method).number("rejections"));
          assertThat(result.rejectedByBh())
              .isEqualTo((long) counts.where("method", "bh").number("rejections"));
        }
      }
      assertThat(critical.size() + adjusted.size()).isEqualTo(2 * table.size());
    }
  }
}
