package dev.winnow.core.internal.adjust;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.FamilyFit;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.PValueWarnings;
import dev.winnow.core.internal.text.Wording;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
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
      if (fit.stats.lacksLargeValues()) lackingLargeValues++;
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
  public List<String> warnings(boolean grouped, boolean tinyLost) {
    List<String> warnings = new ArrayList<>();
    FamilyStats stats = first().stats;
    PValueWarnings.zeros(zeros, warnings::add);
    if (tinyLost) PValueWarnings.tiny(tiny, warnings::add);
    if (lackingLargeValues > 0)
      warnings.add(
          !grouped
              ? PValueWarnings.needsTotal(stats.largest())
              : "Large p-values are absent from "
                  + Wording.count(lackingLargeValues, "group")
                  + ". If those hold only top hits, too much is rejected: run each with --where and"
                  + " --total-tests.");
    String where = grouped ? " in " + Wording.count(pi0Unknown, "group") : "";
    if (pi0Unknown > 0) warnings.add(PValueWarnings.pi0Unknown(where, stats.given < stats.m));
    return List.copyOf(warnings);
  }
}
