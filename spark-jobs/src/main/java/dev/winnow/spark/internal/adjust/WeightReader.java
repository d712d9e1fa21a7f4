package dev.winnow.spark.internal.adjust;

import dev.winnow.core.internal.adjust.GivenWeights;
import dev.winnow.spark.internal.hypotheses.HypothesisReader;
import dev.winnow.spark.internal.hypotheses.PValueReader;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;

/** Reads a p-value and its weight, which every test must have. */
record WeightReader(PValueReader reader, String name) implements HypothesisReader {
  @Override
  public int[] columns() {
    return reader.columns();
  }

  @Override
  public boolean givesKeys() {
    return true;
  }

  @Override
  public int width() {
    return reader.width();
  }

  @Override
  public void read(Rows row, double[] values) {
    reader.read(row, values);
    if (Double.isNaN(values[0]) || GivenWeights.isValid(values[1])) return;
    throw new RowProblem(
        "the weight "
            + name
            + " is "
            + (Double.isNaN(values[1]) ? "missing" : Numbers.format(values[1]))
            + ". "
            + GivenWeights.REMEDY);
  }
}
