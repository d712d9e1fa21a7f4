package dev.winnow.spark.discrete;

import dev.winnow.core.discrete.DiscreteMethod;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.TestsSummary;
import dev.winnow.spark.internal.job.Outcome;

/** The summary of a {@link DiscreteJob}. */
public final class DiscreteSummary extends TestsSummary {
  DiscreteSummary(Outcome outcome) {
    super(outcome);
  }

  /** The procedure that was used. */
  public DiscreteMethod method() {
    return Wording.parse(DiscreteMethod.class, text("method"));
  }

  /** The test, as named or implied. */
  public DiscreteTest test() {
    return Wording.parse(DiscreteTest.class, text("test"));
  }
}
