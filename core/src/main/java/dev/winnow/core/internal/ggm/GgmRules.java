package dev.winnow.core.internal.ggm;

import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.ggm.GgmTransform;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.text.Wording;

/** What {@code ggm} promises, and what it says of few samples. */
public final class GgmRules {
  /** With fewer samples, Liu's statistics spread too widely. */
  private static final int SAMPLES_FOR_LIU = 50;

  private static final int SAMPLES_FOR_RANKS = 20;

  private GgmRules() {}

  /** Ren's statistic is at most √(n/2), however strong an edge is. */
  static void checkSize(
      GgmOptions options, GgmTransform transform, int samples, int variables, Remarks remarks) {
    if (options.statistic == GgmStatistic.REN
        && Normal.above(Math.sqrt(samples / 2.0)) * variables * (variables - 1.0) > options.alpha)
      remarks.warn(
          "With "
              + samples
              + " samples the statistic ren is too small to show a lone edge, however strong. Give"
              + " more samples, or fewer variables.");
    if (options.isCorrelation() && transform != GgmTransform.NONE && samples < SAMPLES_FOR_RANKS)
      remarks.fail(
          Assumption.NORMALITY,
          "The ranks of "
              + samples
              + " samples agree by chance more often than normal values do, which gives false"
              + " correlations. Give normalised logarithms, with --transform none.");
    boolean liu =
        options.statistic == GgmStatistic.LIU_LASSO || options.statistic == GgmStatistic.LIU_SCALED;
    if (liu && samples < SAMPLES_FOR_LIU)
      remarks.fail(
          Assumption.MODEL,
          "With "
              + samples
              + " samples the statistic "
              + options.statistic
              + " is far from normal, and gives false edges. Use --statistic ren.");
  }

  public static String guarantee(GgmOptions options, GgmTransform transform) {
    return Wording.format(
        "The false discovery rate among the %s is about %s or less, if the samples are independent"
            + " and Gaussian%s%s; %s",
        options.isCorrelation() ? "marginal correlations" : "edges",
        Wording.plain(options.alpha),
        transform == GgmTransform.NONE ? "" : " after the transform",
        options.isCorrelation() ? "" : ", and the graph is sparse",
        options.testsByModel() || options.isCorrelation() || transform != GgmTransform.NONE
            ? "this is measured in simulations, and not proved."
            : "this is proved only as the numbers of samples and variables grow.");
  }
}
