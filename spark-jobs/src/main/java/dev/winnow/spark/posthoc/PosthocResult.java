package dev.winnow.spark.posthoc;

import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.Result;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.posthoc.PosthocFacts;
import dev.winnow.spark.internal.posthoc.Selections;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * The result of a {@link PosthocJob}. Until it is closed it answers for further selections, under
 * the same guarantee and without calibrating again.
 */
public final class PosthocResult extends Result<PosthocSummary> {
  private final Selections selections;

  PosthocResult(Outcome<PosthocFacts> outcome) {
    super(outcome, new PosthocSummary(outcome));
    selections = outcome.attached(Selections.class);
  }

  /**
   * For {@code all} and the job's selections: {@code selection, size, max_false, min_true,
   * max_fdp}.
   */
  public Dataset<Row> selections() {
    return table("selections", "");
  }

  /** For each region: {@code region, depth, size, max_false}. */
  public Dataset<Row> regions() {
    return table("regions", "");
  }

  /** For the k smallest p-values: {@code k, p, max_false}; every k up to 100,000, then thinned. */
  public Dataset<Row> envelope() {
    return table("envelope", "");
  }

  /** For {@code HOLM}: every row of the input, in order, with {@code rejected} appended. */
  public Dataset<Row> table() {
    return table("results", "the bound HOLM");
  }

  /** The bound for the tests that meet a SQL condition. */
  public SelectionBound bound(String sql) {
    return whileOpen(() -> selections.of(Map.of("", sql), null, null)).get(0).bound();
  }

  /** As {@link #selections}, for SQL conditions by name. */
  public Dataset<Row> select(Map<String, String> conditions) {
    return query(conditions, null, null);
  }

  /** As {@link #selections}, for each value of a column. */
  public Dataset<Row> selectBy(String column) {
    return query(Map.of(), column, null);
  }

  /** As {@link #selections}, for each line of a BED file. */
  public Dataset<Row> selectBed(String file) {
    return query(Map.of(), null, file);
  }

  /** The summary's warnings, and those of the queries since. */
  public List<String> warnings() {
    return selections.warnings();
  }

  private Dataset<Row> query(
      Map<String, String> conditions, @Nullable String by, @Nullable String bed) {
    return whileOpen(() -> selections.table(selections.of(conditions, by, bed)).toDataFrame());
  }
}
