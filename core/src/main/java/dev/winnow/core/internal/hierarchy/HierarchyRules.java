package dev.winnow.core.internal.hierarchy;

import dev.winnow.core.TraitFamily;
import dev.winnow.core.hierarchy.Combination;
import dev.winnow.core.internal.assumptions.PValueChecks;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.text.Wording;
import java.util.function.Supplier;

/** What {@code hierarchy} promises, and what it says of its input. */
public final class HierarchyRules {
  private HierarchyRules() {}

  public static String guarantee(HierarchyOptions options) {
    return Wording.format(
        "The false discovery rate among the top groups is at most %s%s, if %s. If the groups are"
            + " independent, so is the mean share of false findings within the selected groups. The"
            + " FDR of all rejected tests together is not controlled.",
        Wording.plain(options.alpha),
        options.family == TraitFamily.TRAIT ? " within each trait" : "",
        options.groupPColumn != null
            ? "their p-values are valid, and independent or positively dependent"
            : options.combine == Combination.SIMES
                ? "the tests are independent or positively dependent"
                : "the groups are independent or positively dependent");
  }

  /** {@code unlabelled} counts the tests that lack a label or a place. */
  public static void check(
      HierarchyOptions options,
      long rejected,
      long unlabelled,
      PValueChecks checks,
      Supplier<PValueSurvey> survey,
      Remarks remarks) {
    checks.run(survey, rejected, 1, remarks);
    remarks.skip(
        Assumption.INDEPENDENCE,
        "P-values cannot show their kind of dependence. That of linked variants does no harm.");
    remarks.skip(
        Assumption.REGIONS,
        "Winnow cannot see whether the groups were defined without the p-values.");
    if (options.totalTestsColumn != null)
      remarks.warn(
          "With --total-tests-column, every group must still have a row. One that has none is not"
              + " counted, and too many are then selected.");
    if (unlabelled > 0)
      remarks.warn(
          Wording.format(
              "Tests without a %s, which are left out: %,d.",
              options.levels.isEmpty()
                  ? "chromosome or position"
                  : options.groupPColumn == null ? "label" : "label or a group's p-value",
              unlabelled));
  }
}
