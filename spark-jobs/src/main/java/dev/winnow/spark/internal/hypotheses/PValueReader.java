package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.options.HypothesisOptions;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.io.detect.KnownFormat;
import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;

/** Reads a test's p-value as a key. */
public record PValueReader(PValueColumn pValues) implements HypothesisReader {
  /** Finds the p-values, and says what was found. */
  public static PValueReader find(Table table, HypothesisOptions<?> options) {
    KnownFormat format = KnownFormat.of(table);
    PValueColumn found = PValueColumn.of(table, format, options.pColumn, options.pScale);
    String known = format == KnownFormat.UNKNOWN ? "" : "Format: " + format.title() + ". ";
    String values = Wording.format("P-values: %s, on the scale %s.", found.describe(), found.scale);
    table.engine().note(known + values);
    return new PValueReader(found);
  }

  /** A copy of the options with their defaults, and with what was found. */
  public <O extends HypothesisOptions<O>> O resolve(O options) {
    return options
        .resolved()
        .with(
            copy -> {
              copy.pColumn = pValues.name;
              copy.pScale = pValues.scale;
            });
  }

  /** Whether a column holds the p-values. */
  public boolean reads(int column) {
    return column == pValues.columns()[0];
  }

  @Override
  public int[] columns() {
    return pValues.columns();
  }

  @Override
  public void read(Rows row, double[] values) {
    values[0] = pValues.key(row);
  }
}
