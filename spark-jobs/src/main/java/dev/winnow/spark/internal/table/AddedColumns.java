package dev.winnow.spark.internal.table;

import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.spark.internal.table.ResultColumn.ColumnKind;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.types.StructField;

/** The result columns of one partition, handed out in step with the rows that are being copied. */
public final class AddedColumns {
  private final List<ResultColumn> columns;
  private final Iterator<RowBlock<double[][]>> blocks;
  private double[][] block = {{}};
  private int used;

  AddedColumns(List<ResultColumn> columns, Iterator<RowBlock<double[][]>> blocks) {
    this.columns = columns;
    this.blocks = blocks;
  }

  public static AddedColumns none() {
    return new AddedColumns(List.of(), List.<RowBlock<double[][]>>of().iterator());
  }

  public List<StructField> fields() {
    return columns.stream().map(ResultColumn::field).toList();
  }

  /** Each column's values in the next rows: NaN for none, and p-values as plain numbers. */
  public double[][] take(int rows) {
    double[][] values = new double[columns.size()][rows];
    for (int filled = 0; filled < rows && !columns.isEmpty(); ) {
      if (!hasMore()) throw RowBlock.changed();
      int size = Math.min(rows - filled, block[0].length - used);
      for (int c = 0; c < values.length; c++)
        System.arraycopy(block[c], used, values[c], filled, size);
      used += size;
      filled += size;
    }
    for (int c = 0; c < values.length; c++) {
      if (columns.get(c).kind() != ColumnKind.P_VALUE) continue;
      for (int row = 0; row < rows; row++) values[c][row] = PKey.toDouble(values[c][row]);
    }
    return values;
  }

  public void requireUsedUp() {
    if (hasMore()) throw RowBlock.changed();
  }

  private boolean hasMore() {
    while (used == block[0].length && blocks.hasNext()) {
      block = blocks.next().data;
      used = 0;
    }
    return used < block[0].length;
  }
}
