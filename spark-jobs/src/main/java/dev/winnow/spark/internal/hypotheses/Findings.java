package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Numbers;
import java.util.Locale;

/** How every job on tests states its discoveries. */
public final class Findings {
  private Findings() {}

  /**
   * Records the discoveries beside plain BH's.
   *
   * @param threshold the largest rejected key; NaN where there is no single one
   * @param compared what the threshold is on, such as "p"
   */
  public static void report(
      Outcome outcome,
      String method,
      double alpha,
      long rejected,
      long byBh,
      double threshold,
      String compared) {
    outcome
        .fact("rejected", rejected)
        .fact("rejected_by_bh", byBh)
        .fact("threshold", Double.isNaN(threshold) ? null : PKey.toDouble(threshold));
    if (PKey.isTiny(threshold)) outcome.fact("neg_log10_threshold", PKey.negLog10(threshold));
    outcome.lines.add(
        Wording.count(rejected)
            + " rejected by "
            + method
            + " at level "
            + Wording.plain(alpha)
            + (rejected == 0 || Double.isNaN(threshold)
                ? "."
                : ", up to "
                    + compared
                    + " = "
                    + (PKey.isTiny(threshold)
                        ? Numbers.formatKey(threshold)
                        : Wording.rounded(PKey.toDouble(threshold)))
                    + "."));
    if (method.equals("bh") && rejected == byBh) return;
    outcome.lines.add(
        "Plain BH rejects "
            + Wording.count(byBh)
            + (rejected == byBh
                ? " too."
                : ", so that is "
                    + Wording.count(Math.abs(rejected - byBh))
                    + (rejected > byBh ? " more" : " fewer")
                    + (byBh == 0
                        ? "."
                        : String.format(
                            Locale.ROOT, " (%+.1f%%).", 100.0 * (rejected - byBh) / byBh))));
  }

  public static void reportGroups(Outcome outcome, long groups) {
    outcome.fact("groups", groups);
    outcome.lines.add(
        "The tests are in " + Wording.count(groups, "group") + ", each a family of its own.");
  }
}
