package dev.winnow.core.internal.pvalue;

import dev.winnow.core.internal.exec.Partitioned.Kernel;
import java.io.Serializable;

/** What a procedure concluded for one family. */
public final class Decision implements Serializable {
  public final long rejected;

  /** The largest rejected key, or that of 0 if nothing is rejected. */
  public final double threshold;

  /** Makes the curve of adjusted values that holds for the keys of one run. */
  public final Kernel<SortedRun, Curve> curve;

  public Decision(long rejected, double threshold, Kernel<SortedRun, Curve> curve) {
    this.rejected = rejected;
    this.threshold = threshold;
    this.curve = curve;
  }

  /** Rejects where a curve that holds for the whole family is at most alpha. */
  public static Decision of(Ranking ranking, Curve curve, double alpha) {
    double level = PKey.of(alpha);
    long rejected = 0;
    double threshold = PKey.ZERO;
    for (double[] part : ranking.map(run -> countAndLastKey(run, curve, level))) {
      rejected += (long) part[0];
      threshold = Math.max(threshold, part[1]);
    }
    return new Decision(rejected, threshold, run -> curve);
  }

  private static double[] countAndLastKey(SortedRun run, Curve curve, double level) {
    int count = SortedIndex.first(run.keys.length, i -> curve.at(run.keys[i]) > level);
    return new double[] {count, count == 0 ? PKey.ZERO : run.keys[count - 1]};
  }
}
