package dev.winnow.spark.internal.compare;

import dev.winnow.core.compare.Change;
import dev.winnow.core.internal.compare.Finding;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.ViewColumns;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * The table {@code changes}: the findings in the order of the new run's rows, and then those that
 * only the old one has.
 */
final class ChangeTable {
  private ChangeTable() {}

  static Table of(Engine engine, MatchedRuns matched) {
    long findings = Stream.of(Change.values()).mapToLong(matched.tally()::count).sum();
    long length =
        findings <= engine.tuning("shardSize", MatchedRuns.ROWS_PER_TASK)
            ? matched.rows() + 1
            : Math.max(
                1,
                Math.min(
                    2_000_000,
                    matched.rows()
                        / (findings / engine.tuning("shardSize", MatchedRuns.ROWS_PER_TASK) + 1)));
    JavaRDD<List<Finding>> parts =
        PackedFindings.route(
            matched.findings(),
            (int) (matched.rows() / length + 1),
            finding -> (int) (finding.row / length));
    List<StructField> fields = matched.fields();
    boolean[] whole = new boolean[fields.size()];
    for (int k = 0; k < whole.length; k++)
      whole[k] = fields.get(k).dataType().equals(DataTypes.LongType);
    List<StructField> all = new ArrayList<>(fields);
    all.add(Table.field("winnow change", DataTypes.StringType));
    Stream.of("a", "b", "c", "d")
        .forEach(name -> all.add(Table.field("winnow " + name, DataTypes.DoubleType)));
    Table keyed =
        FrameTable.of(
            engine,
            all,
            parts.flatMap(
                own ->
                    own.stream()
                        .sorted(Comparator.comparingLong(finding -> finding.row))
                        .map(finding -> cells(finding, whole))
                        .iterator()));
    return withPValues(keyed, whole.length);
  }

  private static Object[] cells(Finding finding, boolean[] whole) {
    List<String> key = Finding.cells(finding.shown);
    Object[] cells = new Object[whole.length + 5];
    for (int k = 0; k < whole.length; k++)
      cells[k] =
          key.get(k).isEmpty() ? null : whole[k] ? (Object) Long.valueOf(key.get(k)) : key.get(k);
    int next = whole.length;
    cells[next++] = finding.change().toString();
    for (double[] values : List.of(finding.p, finding.adjusted)) {
      for (double value : values) cells[next++] = value;
    }
    return cells;
  }

  /** The four numbers are keys, which a view writes as p-values of any size. */
  private static Table withPValues(Table keyed, int change) {
    ViewColumns columns = new ViewColumns(keyed).inputs(IntStream.range(0, change).toArray(), "");
    columns.input(change, "change");
    int[] numbers =
        Stream.of("old_p", "new_p", "old_p_adjusted", "new_p_adjusted")
            .mapToInt(columns::pValue)
            .toArray();
    return columns.view(
        numbers,
        partitions ->
            keyed
                .engine()
                .tasks(partitions)
                .map(
                    partition ->
                        (row, cells) -> {
                          if (!row.next()) return false;
                          for (int column : numbers) cells.numbers[column] = row.number(column);
                          return true;
                        }));
  }
}
