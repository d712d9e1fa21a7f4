package dev.winnow.spark;

import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.internal.bounds.Selections;
import dev.winnow.spark.internal.job.Outcome;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * The result of a job that calibrates a post hoc bound. Until it is closed it answers for further
 * selections, under the same guarantee and without calibrating again.
 *
 * @param <S> the job's summary
 */
public abstract class BoundsResult<S extends Summary> extends Result<S> {
  private final Selections selections;

  /** For Winnow's own jobs. */
  protected BoundsResult(Outcome<?> outcome, S summary) {
    super(outcome, summary);
    selections = outcome.attached(Selections.class);
  }

  /**
   * For {@code all} and the job's selections: {@code selection, size, max_false, min_true,
   * max_fdp}.
   */
  public Dataset<Row> selections() {
    return table("selections", "");
  }

  /** For the k smallest p-values: {@code k, p, max_false}; every k up to 100,000, then thinned. */
  public Dataset<Row> envelope() {
    return table("envelope", "");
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
