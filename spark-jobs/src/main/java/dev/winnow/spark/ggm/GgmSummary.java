package dev.winnow.spark.ggm;

import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.GraphSummary;
import dev.winnow.spark.internal.job.Outcome;

/** The summary of a {@link GgmJob}. */
public final class GgmSummary extends GraphSummary {
  GgmSummary(Outcome outcome) {
    super(outcome);
  }

  /** The number of samples, n. */
  public long samples() {
    return count("samples");
  }

  /** The statistic that was used. */
  public GgmStatistic statistic() {
    return Wording.parse(GgmStatistic.class, text("statistic"));
  }
}
