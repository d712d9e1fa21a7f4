package dev.winnow.spark.internal.hypotheses;

import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.table.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads a test's p-value as a key, then the numbers in some other columns, which may be missing.
 */
public record PValueReader(PValueColumn pValues, List<Integer> others) implements HypothesisReader {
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
