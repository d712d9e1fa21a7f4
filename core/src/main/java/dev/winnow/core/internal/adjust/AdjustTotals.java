package dev.winnow.core.internal.adjust;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.FamilyFit;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.PValueWarnings;
import dev.winnow.core.internal.text.Wording;
import java.io.Serializable;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The figures of some families, added up, and what there is to say about them. */
public final class AdjustTotals implements Serializable {
  public long families;
  public long rejected;
  public long rejectedByBh;
  public long zeros;
  public long tiny;
  private long pi0Unknown;
  private long lackingLargeValues;
  private long largestLacking;
  private int firstWeightless = Integer.MAX_VALUE;
  private @Nullable FamilyFit first;

  /** Takes consecutive families, with null for one that has no test. */
  public AdjustTotals(int firstFamily, FamilyFit... fits) {
    for (int f = 0; f < fits.length; f++) {
      FamilyFit fit = fits[f];
      if (fit == null) continue;
      if (first == null) first = fit;
      families++;
      rejected += fit.rejected;
      rejectedByBh += fit.stats.rejectedByBh();
      zeros += fit.stats.zeros();
      tiny += fit.stats.tiny();
      if (fit.pi0Unknown) pi0Unknown++;
      if (fit.stats.lacksLargeValues()) {
        lackingLargeValues++;
        largestLacking = Math.max(largestLacking, fit.stats.given);
      }
      if (fit.weightless) firstWeightless = Math.min(firstWeightless, firstFamily + f);
    }
  }

  public void merge(AdjustTotals later) {
    if (first == null) first = later.first;
    families += later.families;
    rejected += later.rejected;
    rejectedByBh += later.rejectedByBh;
    zeros += later.zeros;
    tiny += later.tiny;
    pi0Unknown += later.pi0Unknown;
    lackingLargeValues += later.lackingLargeValues;
    largestLacking = Math.max(largestLacking, later.largestLacking);
    firstWeightless = Math.min(firstWeightless, later.firstWeightless);
  }

  /** The fit of the first family that has tests. */
  public FamilyFit first() {
    return requireNonNull(first);
  }

  /** Refuses a family whose weights are all 0. {@code place} gives the words that name one. */
  public void requireWeights(IntFunction<String> place) {
    if (firstWeightless != Integer.MAX_VALUE)
      throw Checks.invalid(
          "Every weight%s is 0. Give some test a positive weight.", place.apply(firstWeightless));
  }

  /** {@code tinyLost} says that the output holds adjusted p-values only as doubles. */
  public void review(boolean grouped, boolean tinyLost, Remarks remarks) {
    if (tinyLost) PValueWarnings.tiny(tiny, remarks::warn);
    if (grouped && lackingLargeValues > 0) {
      String detail =
          "Large p-values are absent from "
              + Wording.count(lackingLargeValues, "group")
              + ". If those hold only top hits, too much is rejected: give their sizes with"
              + " --total-tests-column, or run each with --where and --total-tests.";
      // A few small groups, such as genes, may well be all signal.
      if (largestLacking >= 1000 || 2 * lackingLargeValues >= families)
        remarks.fail(Assumption.COMPLETENESS, detail);
      else remarks.warn(detail);
    }
    FamilyStats stats = first().stats;
    String where = grouped ? " in " + Wording.count(pi0Unknown, "group") : "";
    if (pi0Unknown > 0) remarks.warn(PValueWarnings.pi0Unknown(where, stats.given < stats.m));
  }
}
