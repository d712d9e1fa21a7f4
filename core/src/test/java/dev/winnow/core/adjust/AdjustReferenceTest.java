package dev.winnow.core.adjust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.Reference;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdjustReferenceTest {
  @ParameterizedTest
  @ValueSource(strings = {"small", "mixture", "sparse", "dense", "null", "ties", "missing"})
  void agreesWithRStatsmodelsAndQvalue(String name) {
    Reference table = Reference.read("adjust/" + name + ".csv");
    Reference facts = Reference.read("adjust/cases.csv").where("case", name);
    double[] p = table.numbers("p");
    for (AdjustMethod method : AdjustMethod.values()) {
      Adjust adjust = Adjust.withDefaults().method(method);
      if (method == AdjustMethod.QVALUE && Double.isNaN(facts.number("qvalue_pi0"))) {
        // The package stops here; we fall back on BH.
        Reference.assertClose(adjust.run(p).adjustedPValues(), table.numbers("bh"), 1e-12);
        continue;
      }
      if (table.names().contains(method.toString())) {
        Reference.assertClose(
            adjust.run(p).adjustedPValues(), table.numbers(method.toString()), 1e-12);
      }
      assertCounts(Reference.read("adjust/counts.csv").where("case", name), method, p);
    }
    assertThat(Adjust.withDefaults().run(p).adjustedPValues()).isEqualTo(table.numbers("bh"));
    assertThat(Adjust.withDefaults().method(AdjustMethod.STOREY).run(p).pi0().orElseThrow())
        .isCloseTo(facts.number("storey_m0") / facts.number("m"), within(1e-14));
  }

  @ParameterizedTest
  @EnumSource(AdjustMethod.class)
  void agreesOnHedenfalk(AdjustMethod method) {
    double[] p = Reference.read(Reference.publicData("hedenfalk.csv"), ",").numbers("p");
    assertCounts(
        Reference.read(Reference.publicData("expected/hedenfalk_counts.csv"), ","), method, p);
  }

  private static void assertCounts(Reference counts, AdjustMethod method, double[] p) {
    for (double alpha : new double[] {0.05, 0.1}) {
      Adjustment result = Adjust.withDefaults().method(method).alpha(alpha).run(p);
      long expected =
          (long) counts.where("method", method).where("alpha", alpha).number("rejections");
      assertThat(result.rejected()).as("%s at %s", method, alpha).isEqualTo(expected);
      assertThat(IntStream.range(0, p.length).filter(result::isRejected).count())
          .isEqualTo(expected);
    }
  }
}
