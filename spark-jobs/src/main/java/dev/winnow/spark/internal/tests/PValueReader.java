package dev.winnow.spark.internal.tests;

import dev.winnow.spark.io.internal.Rows;
import dev.winnow.spark.io.internal.formats.PValueColumn;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads a test's p-value as a key, then the numbers in some other columns, which may be missing.
 */
public record PValueReader(PValueColumn pValues, List<Integer> others) implements TestReader {
  @Override
  public int[] columns() {
    return IntStream.concat(Arrays.stream(pValues.columns()), others.stream().mapToInt(c -> c))
        .toArray();
  }

  @Override
  public boolean givesKeys() {
    return true;
  }

  @Override
  public int width() {
    return 1 + others.size();
  }

  @Override
  public void read(Rows row, double[] values) {
    values[0] = pValues.key(row);
    for (int v = 1; v < values.length && !Double.isNaN(values[0]); v++)
      values[v] = row.number(others.get(v - 1));
  }
}
