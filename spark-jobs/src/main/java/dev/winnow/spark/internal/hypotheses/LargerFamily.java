package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.assumptions.ImpliedFamily;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.options.PValueOptions;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.report.TopK;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Fails a check where the table's own adjusted p-values show that it is part of a larger family.
 */
final class LargerFamily implements RowCheck {
  private static final int SMALLEST = 100;

  private final int column;
  private final String name;
  private final long stated;
  private final String remedy;
  private final TopK<Double> smallest = new TopK<>(SMALLEST);
  private long tested;

  private LargerFamily(int column, String name, long stated, String remedy) {
    this.column = column;
    this.name = name;
    this.stated = stated;
    this.remedy = remedy;
  }

  /**
   * Takes the first two adjusted columns. {@code values} are the columns that the tests are read
   * from.
   */
  static List<LargerFamily> find(Table table, int[] values, PValueOptions<?> options) {
    Columns columns = table.columns();
    return Arrays.stream(
            columns.matching(
                c -> ColumnNames.isAdjusted(columns.given(c)) && !ArrayUtils.contains(values, c)))
        .limit(2)
        .mapToObj(
            c ->
                new LargerFamily(
                    c, columns.name(c), options.statedTests(), options.remedyForTopHits()))
        .toList();
  }

  @Override
  public int[] columns() {
    return new int[] {column};
  }

  @Override
  public RowCheck fresh() {
    return new LargerFamily(column, name, stated, remedy);
  }

  @Override
  public void see(Rows row, double key) {
    if (smallest.wants(key)) smallest.add(key, 0, Numbers.guess(row.text(column)));
    tested++;
  }

  @Override
  public void merge(RowCheck later) {
    smallest.merge(((LargerFamily) later).smallest);
    tested += ((LargerFamily) later).tested;
  }

  @Override
  public void report(long rows, Engine engine) {
    double[] adjusted = smallest.items().stream().mapToDouble(value -> value).toArray();
    double size = ImpliedFamily.beyond(smallest.ranks(), adjusted, tested, Math.max(rows, stated));
    if (Double.isNaN(size) || engine.remarks.hasFailed(Assumption.COMPLETENESS)) return;
    engine.remarks.fail(
        Assumption.COMPLETENESS,
        Wording.format(
            "The column %s seems adjusted for about %,d tests, and the input has %s. If it holds"
                + " only the top hits, or was filtered by effect, too much is rejected. %s",
            name,
            new BigDecimal(size, new MathContext(3)).longValue(),
            Wording.count(rows, "row"),
            remedy));
  }
}
