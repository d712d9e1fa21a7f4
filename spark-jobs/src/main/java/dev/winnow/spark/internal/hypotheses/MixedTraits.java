package dev.winnow.spark.internal.hypotheses;

import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Rows;
import java.util.Arrays;
import java.util.List;

/** Warns where one family has the tests of several traits. */
final class MixedTraits implements RowCheck {
  private final int column;
  private final String name;

  /** The least and greatest hash of a trait. */
  private long least = Long.MAX_VALUE;

  private long most = Long.MIN_VALUE;

  private MixedTraits(int column, String name) {
    this.column = column;
    this.name = name;
  }

  static List<MixedTraits> find(Columns columns) {
    return Arrays.stream(columns.matching(c -> ColumnNames.isPhenotype(columns.given(c))))
        .mapToObj(c -> new MixedTraits(c, columns.name(c)))
        .toList();
  }

  @Override
  public int[] columns() {
    return new int[] {column};
  }

  @Override
  public RowCheck fresh() {
    return new MixedTraits(column, name);
  }

  @Override
  public void see(Rows row, double key) {
    long hash = row.hash(column);
    if (hash == 0) return;
    least = Math.min(least, hash);
    most = Math.max(most, hash);
  }

  @Override
  public void merge(RowCheck later) {
    least = Math.min(least, ((MixedTraits) later).least);
    most = Math.max(most, ((MixedTraits) later).most);
  }

  @Override
  public void report(long rows, Engine engine) {
    if (least < most)
      engine.warn(
          "All rows are one family, whatever their "
              + name
              + ". To keep those apart, use --family trait or --by where the command has them, or"
              + " --where.");
  }
}
