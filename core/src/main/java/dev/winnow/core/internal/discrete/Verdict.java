package dev.winnow.core.internal.discrete;

import dev.winnow.core.internal.pvalue.Curve;
import dev.winnow.core.internal.pvalue.FamilyFit;
import dev.winnow.core.internal.pvalue.PKey;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What a {@link DiscreteProcedure} concluded for one family. */
public final class Verdict implements Serializable {
  public long rejected;

  /** The key of the largest rejected p-value. */
  public double threshold = PKey.ZERO;

  /** What BH rejects among the ordinary p-values. */
  public long rejectedByBh;

  /** The positive p-values below the range of a double. */
  public long tiny;

  public @Nullable Curve adjusted;
  public @Nullable CriticalValues criticalValues;

  private final double cutoff;
  private final boolean mid;
  private final double reach;

  /**
   * Rejects keys up to the cutoff, or none if it is NaN, among the tests whose smallest p-value is
   * within reach.
   */
  Verdict(double cutoff, boolean mid, double reach) {
    this.cutoff = cutoff;
    this.mid = mid;
    this.reach = reach;
  }

  /** A copy without the curves, which is cheap to send. */
  public Verdict brief() {
    Verdict copy = new Verdict(cutoff, mid, reach);
    copy.rejected = rejected;
    copy.threshold = threshold;
    copy.rejectedByBh = rejectedByBh;
    copy.tiny = tiny;
    return copy;
  }

  boolean rejects(Catalog catalog, int margin, int cell) {
    return catalog.key(cell, mid) <= cutoff && catalog.least[margin] <= reach;
  }

  /** Takes over what BH found among the randomized p-values. */
  public void adopt(FamilyFit bh) {
    rejected = bh.rejected;
    threshold = bh.threshold;
  }
}
