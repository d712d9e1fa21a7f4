package dev.winnow.spark.discrete;

import dev.winnow.core.discrete.DiscreteMethod;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.spark.TestsSummary;
import dev.winnow.spark.internal.discrete.DiscreteFacts;
import dev.winnow.spark.internal.job.Outcome;
import java.util.OptionalDouble;

/** The summary of a {@link DiscreteJob}. */
public final class DiscreteSummary extends TestsSummary {
  private final DiscreteFacts facts;

  DiscreteSummary(Outcome<DiscreteFacts> outcome) {
    super(outcome, outcome.facts.alpha(), outcome.facts.counts(), outcome.facts.findings());
    facts = outcome.facts;
  }

  /** The procedure that was used. */
  public DiscreteMethod method() {
    return facts.method();
  }

  /** The test, as named or implied. */
  public DiscreteTest test() {
    return facts.test();
  }

  /** The ρ of the beta-binomial null, as given or estimated; empty without one. */
  public OptionalDouble dispersion() {
    return optional(facts.dispersion());
  }
}
