package dev.winnow.spark.internal.table;

import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.table.ViewColumns.CellSource;
import dev.winnow.spark.internal.table.ViewColumns.ViewSteps;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.StructField;

/**
 * Another table's rows, left out or repeated, with some of its columns and new ones. Nothing is
 * shuffled or stored.
 */
final class TableView extends Table {
  private final Table base;
  private final CellSource[] sources;
  private final int[] needed;
  private final IntFunction<JavaRDD<ViewSteps>> steps;

  TableView(
      Table base,
      Columns columns,
      IntFunction<StructField> fields,
      CellSource[] sources,
      int[] needed,
      IntFunction<JavaRDD<ViewSteps>> steps) {
    super(base.engine, columns, fields);
    this.base = base;
    this.sources = sources;
    this.needed = needed;
    this.steps = steps;
  }

  @Override
  public JavaRDD<Rows> open(int[] wanted) {
    CellSource[] all = sources;
    JavaRDD<Rows> cursors =
        base.open(
            Columns.union(Arrays.stream(wanted).map(c -> all[c].column()).toArray(), needed)
                .filter(c -> c >= 0)
                .toArray());
    return cursors.zipPartitions(
        steps.apply(cursors.getNumPartitions()),
        (one, walk) -> Pull.map(one, rows -> new ViewRows(rows, walk.next(), all, wanted)));
  }

  @Override
  public String origin(int partition) {
    return base.origin(partition);
  }

  @Override
  protected long expectedRows() {
    return base.expectedRows();
  }

  @Override
  protected String unit(int partition) {
    return base.unit(partition);
  }

  @Override
  protected boolean stopSplitting(int partition) {
    return base.stopSplitting(partition);
  }

  @Override
  protected void foundPlain(int partition) {
    base.foundPlain(partition);
  }

  @Override
  public List<String> preamble() {
    return base.preamble();
  }
}
