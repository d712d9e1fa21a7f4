package dev.winnow.spark.internal.discrete;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.discrete.CountTable;
import dev.winnow.core.internal.discrete.ExactTest;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.NumberColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisReader;
import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.lang3.ArrayUtils;

/** Reads a custom p-value as its place in its support. */
final class SupportReader implements HypothesisReader {
  private static final int REMEMBERED = 1000;

  /** 1 for a p-value that was off its support. */
  static final NumberColumn MOVED = new NumberColumn(1);

  private final PValueColumn pValues;
  private final int column;

  /** Each task has its own copy of the reader. */
  private final Map<String, double[]> parsed = new HashMap<>();

  SupportReader(PValueColumn pValues, int column) {
    this.pValues = pValues;
    this.column = column;
  }

  /** Numbers between semicolons or bars, or else between commas or blanks, perhaps in brackets. */
  static double[] parse(String text) {
    String inner = text.strip().replaceAll("^c?[\\[({]|[\\])}]$|\"", "");
    return ExactTest.support(
        Arrays.stream(inner.split(inner.contains(";") || inner.contains("|") ? "[;|]" : "[,\\s]+"))
            .filter(point -> !point.isBlank())
            .mapToDouble(
                point -> Numbers.parse(point, Numbers.DecimalMark.AUTO, "a point of the support"))
            .toArray());
  }

  @Override
  public int[] columns() {
    return ArrayUtils.add(pValues.columns(), column);
  }

  @Override
  public int width() {
    return 2;
  }

  @Override
  public void read(Rows row, double[] values) {
    double key = pValues.key(row);
    values[0] = key;
    if (Double.isNaN(key)) return;
    if (parsed.size() == REMEMBERED) parsed.clear();
    try {
      CountTable table = new CountTable();
      double[] support = parsed.computeIfAbsent(row.text(column), SupportReader::parse);
      boolean moved = table.setCustom(PKey.toDouble(key), support, 0);
      values[0] = table.place();
      // Supports are doubles, so a smaller value always moves.
      values[MOVED.place()] = moved || PKey.isTiny(key) ? 1 : 0;
    } catch (InvalidInputException e) {
      throw new RowProblem(String.valueOf(e.getMessage()));
    }
  }
}
