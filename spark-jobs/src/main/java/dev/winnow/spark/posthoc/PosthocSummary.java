package dev.winnow.spark.posthoc;

import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.Summary;
import dev.winnow.spark.internal.hypotheses.Findings;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.posthoc.PosthocFacts;
import java.util.OptionalLong;

/** The summary of a {@link PosthocJob}. */
public final class PosthocSummary extends Summary {
  private final PosthocFacts facts;

  PosthocSummary(Outcome<PosthocFacts> outcome) {
    super(outcome, outcome.facts.alpha());
    facts = outcome.facts;
  }

  /** The bound that was used. */
  public PosthocBound bound() {
    return facts.method();
  }

  /** All rows of the input: those tested, missing and skipped. */
  public long rows() {
    return facts.counts().rows();
  }

  /** The rows without a p-value. */
  public long missing() {
    return facts.counts().missing();
  }

  /** The rows outside {@code where}, and those of a model's covariates. */
  public long skipped() {
    return facts.counts().skipped();
  }

  /** The number of tests, m, with the bound on all of them. */
  public SelectionBound all() {
    return new SelectionBound(facts.counts().tested(), facts.maxFalse());
  }

  /** The number of distinct regions that hold a test, K. */
  public long regions() {
    return facts.regions();
  }

  /** For {@code HOLM}, the number of tests that are rejected in some region. */
  public OptionalLong rejected() {
    Findings findings = facts.findings();
    return findings == null ? OptionalLong.empty() : OptionalLong.of(findings.rejected());
  }

  /** After {@code maxFdp}, the length of its list. */
  public OptionalLong withinFdp() {
    return optional(facts.withinFdp());
  }
}
