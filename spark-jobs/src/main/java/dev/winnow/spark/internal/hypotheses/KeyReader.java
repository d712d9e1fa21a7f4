package dev.winnow.spark.internal.hypotheses;

import dev.winnow.spark.internal.table.Rows;

/** Reads back the key that an earlier pass found. */
public record KeyReader(int column) implements HypothesisReader {
  @Override
  public int[] columns() {
    return new int[] {column};
  }

  @Override
  public void read(Rows row, double[] values) {
    values[0] = row.number(column);
  }
}
