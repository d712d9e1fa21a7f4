package dev.winnow.spark.permute;

import dev.winnow.spark.Summary;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.permute.PermuteFacts;
import java.util.OptionalLong;

/** The summary of a {@link PermuteJob}. */
public final class PermuteSummary extends Summary {
  private final PermuteFacts facts;

  PermuteSummary(Outcome<PermuteFacts> outcome) {
    super(outcome, outcome.facts.alpha());
    facts = outcome.facts;
  }

  /** The features that are tests. */
  public long tested() {
    return facts.counts().tested();
  }

  /** The shuffles that were used. */
  public int permutations() {
    return facts.permutations();
  }

  /** The calibrated λ. */
  public double lambda() {
    return facts.lambda();
  }

  /** The least number of real findings among all features. */
  public long minTrue() {
    return facts.minTrue();
  }

  /** The features that maxT rejects. */
  public long rejected() {
    return facts.rejected();
  }

  /** The largest p-value among those, or 0. */
  public double fwerThreshold() {
    return facts.fwerThreshold();
  }

  /** The share of the shuffles in which Simes' inequality fails at the level. */
  public double simesFailures() {
    return facts.simesFailures();
  }

  /** After {@code maxFdp}, the length of its list. */
  public OptionalLong withinFdp() {
    return optional(facts.withinFdp());
  }
}
