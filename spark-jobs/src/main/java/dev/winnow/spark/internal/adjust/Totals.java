package dev.winnow.spark.internal.adjust;

import dev.winnow.core.internal.pvalue.FamilyFit;
import dev.winnow.spark.internal.sort.ShardFit;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The families' figures, added up. */
final class Totals implements Serializable {
  private static final long serialVersionUID = 1;

  long families;
  long rejected;
  long rejectedByBh;
  long zeros;
  long tiny;
  long pi0Unknown;
  long lackingLargeValues;
  int firstWeightless = Integer.MAX_VALUE;

  /** The fit of the first family that has tests. */
  @Nullable FamilyFit first;

  Totals add(ShardFit shard) {
    for (int f = 0; f < shard.fits.length; f++) {
      FamilyFit fit = shard.fits[f];
      if (fit == null) continue;
      if (first == null) first = fit;
      families++;
      rejected += fit.rejected;
      rejectedByBh += fit.stats.rejectedByBh();
      zeros += fit.stats.zeros();
      tiny += fit.stats.tiny();
      if (fit.pi0Unknown) pi0Unknown++;
      if (fit.stats.lacksLargeValues()) lackingLargeValues++;
      if (fit.weightless) firstWeightless = Math.min(firstWeightless, shard.firstFamily + f);
    }
    return this;
  }

  void merge(Totals later) {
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
}
