package dev.winnow.core.internal.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.CheckVerdict;
import dev.winnow.core.GuaranteeInDoubtException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RemarksTest {
  private static Remarks remarks() {
    Remarks remarks = new Remarks();
    remarks.skip(Assumption.MODEL, "Unseen.");
    remarks.pass(Assumption.INFLATION, "Fine.");
    remarks.fail(Assumption.INFLATION, "High.");
    remarks.warn("Odd.");
    remarks.fail(Assumption.INFLATION, "Very high.");
    remarks.fail(Assumption.INFLATION, "High.");
    return remarks;
  }

  @Test
  void anAssumptionHasOneVerdictAndEachFailureIsAWarning() {
    Audit audit = remarks().audit(List.of());
    assertThat(audit.checks())
        .containsExactly(
            new AssumptionCheck("inflation", CheckVerdict.FAILED, "High. Very high."),
            new AssumptionCheck("model", CheckVerdict.NOT_CHECKED, "Unseen."));
    assertThat(audit.warnings()).containsExactly("High.", "Odd.", "Very high.");
    assertThat(audit.plainWarnings()).containsExactly("Odd.");
    assertThatThrownBy(audit::requireNoDoubt)
        .isInstanceOf(GuaranteeInDoubtException.class)
        .hasMessageContaining("inflation: High.");
  }

  @Test
  void onlyAFailureIsAcceptedAndThenRaisesNothing() {
    Audit audit = remarks().audit(List.of("Inflation", "model"));
    assertThat(audit.checks())
        .extracting(AssumptionCheck::verdict)
        .containsExactly(CheckVerdict.ACCEPTED, CheckVerdict.NOT_CHECKED);
    assertThat(audit.warnings()).containsExactly("Odd.");
    assertThat(audit.doubts()).isEmpty();
  }

  @Test
  void theIdsStay() {
    assertThat(Stream.of(Assumption.values()).map(Assumption::toString))
        .contains(
            "completeness",
            "resolution",
            "inflation",
            "dispersion",
            "independence",
            "covariate",
            "overfitting",
            "regions",
            "model",
            "structure",
            "convergence");
  }
}
