package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.options.HypothesisOptions;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.io.detect.Producer;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;

/** Reads a test's p-value as a key. */
public record PValueReader(PValueColumn pValues) implements HypothesisReader {
  /** Finds the p-values, and says what was found. */
  public static PValueReader find(Table table, HypothesisOptions<?> options) {
    Producer producer = Producer.of(table);
    PValueColumn found = PValueColumn.of(table, producer, options.pColumn, options.pScale);
    producer.caution(table.columns(), options.where).ifPresent(table.engine()::warn);

    String known = producer == Producer.UNKNOWN ? "" : "Format: " + producer.title + ". ";
    String values = Wording.format("P-values: %s, on the scale %s.", found.describe(), found.scale);
    table.engine().note(known + values + (found.choice.plain() ? "" : " " + found.choice.reason()));
    return of(found, table.engine());
  }

  /** Takes p-values that were found in another way. */
  public static PValueReader of(PValueColumn found, Engine engine) {
    engine.reasons.put("p_column", found.choice.reason());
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
