package dev.winnow.spark.loci;

import dev.winnow.spark.Summary;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.loci.LociFacts;

/** The summary of a {@link LociJob}. */
public final class LociSummary extends Summary {
  private final LociFacts facts;

  LociSummary(Outcome<LociFacts> outcome) {
    super(outcome, outcome.facts.alpha());
    facts = outcome.facts;
  }

  /** The rows that have a p-value. */
  public long tested() {
    return facts.counts().tested();
  }

  /** The number of loci. */
  public long loci() {
    return facts.loci();
  }

  /** The variants in them. */
  public long rejected() {
    return facts.rejected();
  }

  /** The tests without a chromosome or position, which are in no locus. */
  public long unplaced() {
    return facts.unplaced();
  }
}
