package dev.winnow.spark.adjust.internal;

import dev.winnow.core.internal.adjust.GivenWeights;
import dev.winnow.spark.internal.tests.PValueReader;
import dev.winnow.spark.internal.tests.TestReader;
import dev.winnow.spark.io.internal.Numbers;
import dev.winnow.spark.io.internal.RowProblem;
import dev.winnow.spark.io.internal.Rows;

/** Reads a p-value and its weight, which every test must have. */
record WeightReader(PValueReader reader, String name) implements TestReader {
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
