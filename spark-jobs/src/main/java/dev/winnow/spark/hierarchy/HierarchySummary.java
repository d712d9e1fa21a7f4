package dev.winnow.spark.hierarchy;

import dev.winnow.spark.Summary;
import dev.winnow.spark.internal.hierarchy.HierarchyFacts;
import dev.winnow.spark.internal.job.Outcome;

/** The summary of a {@link HierarchyJob}. */
public final class HierarchySummary extends Summary {
  private final HierarchyFacts facts;

  HierarchySummary(Outcome<HierarchyFacts> outcome) {
    super(outcome, outcome.facts.alpha());
    facts = outcome.facts;
  }

  /** The rows that have a p-value. */
  public long tested() {
    return facts.counts().tested();
  }

  /** The groups of the top level. */
  public long groups() {
    return facts.groups();
  }

  /** Those of them that are selected. */
  public long selectedGroups() {
    return facts.selectedGroups();
  }

  /** The rejected tests. */
  public long rejected() {
    return facts.rejected();
  }

  /** The tests that are in no group, and are left out. */
  public long ungrouped() {
    return facts.ungrouped();
  }
}
