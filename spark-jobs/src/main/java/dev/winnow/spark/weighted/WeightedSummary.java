package dev.winnow.spark.weighted;

import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.weighted.WeightedMethod;
import dev.winnow.spark.TestsSummary;
import dev.winnow.spark.internal.job.Outcome;
import java.util.Optional;

/**
 * The summary of a {@link WeightedJob}. Each group has its own threshold; the summary's is the
 * largest.
 */
public final class WeightedSummary extends TestsSummary {
  WeightedSummary(Outcome outcome) {
    super(outcome);
  }

  /** The method that was used. */
  public WeightedMethod method() {
    return Wording.parse(WeightedMethod.class, text("method"));
  }

  /** The groups' shares of nulls, averaged over the tests. */
  public double pi0() {
    return number("pi0").orElseThrow();
  }

  /** The likely reason, where no more was rejected than by plain BH. */
  public Optional<String> whyNoGain() {
    return rejected() > rejectedByBh() ? Optional.empty() : Optional.of(text("why_no_gain"));
  }
}
