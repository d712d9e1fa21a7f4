package dev.winnow.core.internal.compare;

import dev.winnow.core.compare.Change;
import dev.winnow.core.compare.FailOn;
import dev.winnow.core.compare.FindingsChangedException;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SimesBound;
import dev.winnow.core.internal.text.Wording;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What {@code compare} promises, and what it says of two runs. */
public final class CompareRules {
  private CompareRules() {}

  /** Whether a finding is among those that the bound is for. */
  public static boolean isNew(Finding finding) {
    return !finding.isRejected(Finding.OLD);
  }

  /**
   * The least number of real ones among the new findings. Closed testing bounds all selections at
   * once, and so one that the old run made.
   *
   * @param small the new run's keys up to the level, or more of them
   * @param gained the same for the new findings
   */
  public static long minTrue(Ranking small, long tests, Ranking gained, double alpha) {
    return gained.size() == 0 ? 0 : SimesBound.closed(small, tests, alpha).minTrue(gained);
  }

  public static String guarantee(boolean bounded, double alpha) {
    String own =
        "Each run keeps its own guarantee, and no error rate holds for the changes. A lost finding"
            + " is not shown to be false.";
    return !bounded
        ? own
        : Wording.format(
            "%s The bound on the new findings is wrong with probability at most %s, if the tests"
                + " are independent or positively dependent.",
            own, Wording.plain(alpha));
  }

  public static void review(MatchTally tally, boolean byAlleles, boolean bounded, Remarks remarks) {
    if (2 * tally.stillThere < tally.oldFindings)
      remarks.warn(
          Wording.format(
              "The new run shows a test for only %,d of the old run's %s. The genome build, the"
                  + " names or the traits may have changed. If so, make them alike in both inputs;"
                  + " tests can also be matched by another --key.",
              tally.stillThere, Wording.count(tally.oldFindings, "finding")));
    if (tally.swapped > 0)
      remarks.warn(
          Wording.format(
              "Findings whose alleles are swapped in the other run: %,d. %s",
              tally.swapped,
              byAlleles
                  ? "They are not matched. To match them, give --key without the alleles."
                  : "They are matched, so mind the signs of their effects."));
    if (bounded)
      remarks.skip(
          Assumption.INDEPENDENCE,
          "P-values cannot show their kind of dependence. That of linked variants does no harm.");
  }

  /** The failure that {@code --fail-on} asks for, if there are such changes. */
  public static Optional<FindingsChangedException> failure(
      @Nullable FailOn failOn, MatchTally tally) {
    long gone = tally.count(Change.LOST) + tally.count(Change.REMOVED);
    long come = tally.count(Change.GAINED) + tally.count(Change.ADDED);
    boolean fails =
        failOn != null
            && ((failOn != FailOn.GAINED && gone > 0) || (failOn != FailOn.LOST && come > 0));
    return fails
        ? Optional.of(
            new FindingsChangedException(
                Wording.format(
                    "The findings have changed: %,d lost or removed, and %,d gained or added.",
                    gone, come)))
        : Optional.empty();
  }
}
