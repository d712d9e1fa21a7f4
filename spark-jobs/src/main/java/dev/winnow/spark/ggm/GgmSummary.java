package dev.winnow.spark.ggm;

import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.ggm.GgmTransform;
import dev.winnow.spark.GraphSummary;
import dev.winnow.spark.internal.ggm.GgmFacts;
import dev.winnow.spark.internal.job.Outcome;

/** The summary of a {@link GgmJob}. */
public final class GgmSummary extends GraphSummary {
  private final GgmFacts facts;

  GgmSummary(Outcome<GgmFacts> outcome) {
    super(outcome, outcome.facts.graph());
    facts = outcome.facts;
  }

  /** The number of samples, n. */
  public long samples() {
    return facts.samples();
  }

  /** The statistic that was used. */
  public GgmStatistic statistic() {
    return facts.statistic();
  }

  /** The transform that was used. */
  public GgmTransform transform() {
    return facts.transform();
  }
}
