package dev.winnow.spark.fixation;

import dev.winnow.core.fixation.SimulatedFixation;
import dev.winnow.spark.Summary;
import dev.winnow.spark.internal.fixation.FixationFacts;
import dev.winnow.spark.internal.job.Outcome;
import java.util.Optional;

/** The summary of a {@link FixationJob}. */
public final class FixationSummary extends Summary {
  private final FixationFacts facts;

  FixationSummary(Outcome<FixationFacts> outcome) {
    super(outcome, outcome.facts.alpha());
    facts = outcome.facts;
  }

  /** N times the chance, by the series. A neutral mutant has 1. */
  public double scaledProbability() {
    return facts.scaledProbability();
  }

  /** Empty unless a population was given. */
  public Optional<SimulatedFixation> simulation() {
    return Optional.ofNullable(facts.simulation());
  }
}
