package dev.winnow.spark;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.Checked;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.job.Outcome;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The facts that every job reports: the same as in {@code summary.json}. */
public class Summary implements Checked {
  private final String json;
  private final String guarantee;
  private final Audit audit;
  private final double alpha;

  /** For Winnow's own jobs. */
  protected Summary(Outcome<?> outcome, double alpha) {
    json = Json.text(outcome.summary(List.of(), List.of()));
    guarantee = outcome.guarantee();
    audit = outcome.engine.audit();
    this.alpha = alpha;
  }

  /** One sentence: what is controlled, under which assumption. */
  public final String guarantee() {
    return guarantee;
  }

  /** What deserves a look before the result is trusted. */
  public final List<String> warnings() {
    return audit.warnings();
  }

  @Override
  public final List<AssumptionCheck> checks() {
    return audit.checks();
  }

  /** The error level. */
  public final double alpha() {
    return alpha;
  }

  /** Every fact and resolved option, as the text of {@code summary.json}. */
  public final String toJson() {
    return json;
  }

  @Override
  public final String toString() {
    return toJson();
  }

  /** Empty for a fact that does not apply. */
  protected static OptionalDouble optional(@Nullable Double value) {
    return value == null || value.isNaN() ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /** Empty for a count that does not apply. */
  protected static OptionalLong optional(@Nullable Long value) {
    return value == null ? OptionalLong.empty() : OptionalLong.of(value);
  }
}
