package dev.winnow.spark.internal.compare;

import dev.winnow.core.compare.Change;
import dev.winnow.core.internal.compare.Finding;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TableBuilder;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * The table {@code changes}: the findings in the order of the new run's rows, and then those that
 * only the old one has.
 */
final class ChangeTable {
  private static final int ROWS_PER_TASK = 100_000;

  /** One task orders the findings among up to so many rows, since they may all be findings. */
  private static final long MOST_ROWS = 2_500_000;

  private record ShownFinding(Finding finding, String[] key) {}

  private ChangeTable() {}

  static Table of(Engine engine, MatchedRuns matched) {
    long findings = Stream.of(Change.values()).mapToLong(matched.tally()::count).sum();
    long tasks = findings / engine.tuning("shardSize", ROWS_PER_TASK) + 1;
    long length = tasks == 1 ? matched.rows() + 1 : Math.min(MOST_ROWS, matched.rows() / tasks + 1);
    JavaRDD<List<Finding>> parts =
        PackedFindings.route(
            matched.findings(),
            (int) (matched.rows() / length + 1),
            finding -> (int) (finding.row / length));
    TableBuilder<ShownFinding> columns = new TableBuilder<>();
    for (int k = 0; k < matched.fields().size(); k++) {
      int place = k;
      StructField field = matched.fields().get(k);
      if (field.dataType().equals(DataTypes.LongType))
        columns.count(
            field.name(), row -> row.key[place].isEmpty() ? null : Long.valueOf(row.key[place]));
      else columns.text(field.name(), row -> row.key[place]);
    }
    boolean taken =
        matched.fields().stream().anyMatch(field -> field.name().equalsIgnoreCase("change"));
    return columns
        .text(taken ? "winnow_change" : "change", row -> row.finding.change().toString())
        .pValue("old_p", row -> row.finding.p[Finding.OLD])
        .pValue("new_p", row -> row.finding.p[Finding.NEW])
        .pValue("old_p_adjusted", row -> row.finding.adjusted[Finding.OLD])
        .pValue("new_p_adjusted", row -> row.finding.adjusted[Finding.NEW])
        .of(
            engine,
            parts.flatMap(
                own ->
                    own.stream()
                        .sorted(Comparator.comparingLong(finding -> finding.row))
                        .map(
                            finding ->
                                new ShownFinding(
                                    finding, finding.shown.split(Finding.SEPARATOR, -1)))
                        .iterator()));
  }
}
