package dev.winnow.spark.compare;

import dev.winnow.spark.Summary;
import dev.winnow.spark.internal.compare.CompareFacts;
import dev.winnow.spark.internal.job.Outcome;
import java.util.Optional;
import java.util.OptionalLong;

/** The summary of a {@link CompareJob}. */
public final class CompareSummary extends Summary {
  private final CompareFacts facts;

  CompareSummary(Outcome<CompareFacts> outcome) {
    super(outcome, outcome.facts.alpha());
    facts = outcome.facts;
  }

  /** The findings of both runs. */
  public long kept() {
    return facts.kept();
  }

  /** Those of the new run that the old one tested, and did not reject. */
  public long gained() {
    return facts.gained();
  }

  /** Those of the old run that the new one tested, and did not reject. */
  public long lost() {
    return facts.lost();
  }

  /** Those of the new run that the old one did not test. */
  public long added() {
    return facts.added();
  }

  /** Those of the old run that the new one did not test. */
  public long removed() {
    return facts.removed();
  }

  /**
   * The least number of real ones among the gained and added findings; empty if there is no such
   * bound.
   */
  public OptionalLong minTrueGained() {
    return optional(facts.minTrueGained());
  }

  /** Why there is no such bound; empty if there is one. */
  public Optional<String> whyNoBound() {
    return Optional.ofNullable(facts.whyNoBound());
  }
}
