package dev.winnow.core.internal.ggm;

import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.text.Wording;

/** What {@code ggm} promises, and what it warns of. */
public final class GgmRules {
  private GgmRules() {}

  /** Ren's statistic is at most √(n/2), however strong an edge is. */
  public static void checkSamples(GgmOptions options, int samples, int variables, Remarks remarks) {
    if (options.test != GgmTest.NSBM)
      remarks.skip(
          Assumption.MODEL, "Winnow does not check that the samples are independent and Gaussian.");
    if (options.statistic == GgmStatistic.REN
        && Normal.above(Math.sqrt(samples / 2.0)) * variables * (variables - 1.0) > options.alpha)
      remarks.warn(
          "With "
              + samples
              + " samples the statistic ren is too small to show a lone edge, however strong. Try"
              + " --statistic liu-scaled.");
  }

  public static String guarantee(GgmOptions options) {
    return Wording.format(
        "The false discovery rate among the %s is about %s or less, if the samples are independent"
            + " and Gaussian and the graph is sparse; %s",
        options.statistic == GgmStatistic.CORRELATION ? "marginal correlations" : "edges",
        Wording.plain(options.alpha),
        options.test == GgmTest.NSBM
            ? "this is measured in simulations, and not proved."
            : "this is proved only as the numbers of samples and variables grow.");
  }
}
