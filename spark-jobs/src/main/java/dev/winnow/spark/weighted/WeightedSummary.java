package dev.winnow.spark.weighted;

import dev.winnow.core.weighted.WeightedMethod;
import dev.winnow.spark.TestsSummary;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.weighted.WeightedFacts;
import java.util.Optional;

/**
 * The summary of a {@link WeightedJob}. Each group has its own threshold; the summary's is the
 * largest.
 */
public final class WeightedSummary extends TestsSummary {
  private final WeightedFacts facts;

  WeightedSummary(Outcome<WeightedFacts> outcome) {
    super(outcome, outcome.facts.alpha(), outcome.facts.counts(), outcome.facts.findings());
    facts = outcome.facts;
  }

  /** The method that was used. */
  public WeightedMethod method() {
    return facts.method();
  }

  /** The groups' shares of nulls, averaged over the tests. */
  public double pi0() {
    return facts.pi0();
  }

  /** The likely reason, where no more was rejected than by plain BH. */
  public Optional<String> whyNoGain() {
    return Optional.ofNullable(facts.whyNoGain());
  }
}
