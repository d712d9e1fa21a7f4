package dev.winnow.spark.posthoc;

import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.Summary;
import dev.winnow.spark.internal.job.Outcome;
import java.util.OptionalLong;

/** The summary of a {@link PosthocJob}. */
public final class PosthocSummary extends Summary {
  PosthocSummary(Outcome outcome) {
    super(outcome);
  }

  /** The bound that was used. */
  public PosthocBound bound() {
    return Wording.parse(PosthocBound.class, text("method"));
  }

  /** All rows of the input: those tested, missing and skipped. */
  public long rows() {
    return count("rows");
  }

  /** The rows without a p-value. */
  public long missing() {
    return count("missing");
  }

  /** The rows outside {@code where}, and those of a model's covariates. */
  public long skipped() {
    return count("skipped");
  }

  /** The number of tests, m, with the bound on all of them. */
  public SelectionBound all() {
    return new SelectionBound(count("tested"), count("max_false"));
  }

  /** The number of distinct regions that hold a test, K. */
  public long regions() {
    return count("regions");
  }

  /** For {@code HOLM}, the number of tests that are rejected in some region. */
  public OptionalLong rejected() {
    return bound() == PosthocBound.HOLM ? OptionalLong.of(count("rejected")) : OptionalLong.empty();
  }
}
