package dev.winnow.spark.internal.io.detect;

import static dev.winnow.spark.internal.io.detect.ColumnNames.isLogarithm;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Suggestion;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Conditions;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a table's p-values are and on what scale, and how one is read from a row. */
public final class PValueColumn implements Serializable {
  private static final double UNDERFLOW = 1e-300;

  public final String name;
  public final PScale scale;

  public final ColumnChoice choice;

  private final int column;

  /**
   * A logarithm of the same p-values that stands in where one has underflowed; null if none does.
   */
  private final @Nullable Backup backup;

  /**
   * A VCF's FORMAT column, which says where in the cell {@link #cellKey} has its value; else −1.
   */
  private final int layout;

  private final String cellKey;
  private boolean holdsKeys;

  private record Backup(int column, PScale scale) implements Serializable {}

  private PValueColumn(
      Columns columns, ColumnChoice choice, PScale scale, @Nullable Backup backup, String cellKey) {
    column = choice.column();
    name = columns.isNumbered() ? String.valueOf(column + 1) : columns.name(column);
    this.choice = choice;
    this.scale = scale;
    this.backup = backup;
    this.cellKey = cellKey;
    layout = cellKey.isEmpty() ? -1 : columns.find("format");
  }

  /**
   * A column of a view, whose numbers are keys already. {@code scale} is the one that they came on.
   */
  public static PValueColumn ofKeys(Columns columns, int column, PScale scale, String reason) {
    PValueColumn keys =
        new PValueColumn(columns, new ColumnChoice(column, reason, true), scale, null, "");
    keys.holdsKeys = true;
    return keys;
  }

  /** Detects whatever the user has not said, or stops where two readings are possible. */
  public static PValueColumn of(
      Table table, Producer producer, @Nullable String wanted, @Nullable PScale givenScale) {
    Columns columns = table.columns();
    String key = producer.cellKey();
    boolean detects = wanted == null || (!key.isEmpty() && wanted.equals(key));
    ColumnChoice choice =
        detects
            ? new PValueSearch(table, producer).find(givenScale)
            : new ColumnChoice(
                columns.require("--p-column", requireNonNull(wanted)),
                "It was named with --p-column.",
                true);
    // The search takes a name that says "adjusted" only where the values show that it is valid.
    String given = columns.given(choice.column());
    if (key.isEmpty() && !producer.isPValue(given) && !(detects && ColumnNames.isAdjusted(given)))
      warnIfAdjusted(columns.name(choice.column()), table.engine());
    checkLeastOfMany(table, producer, choice.column());
    return scaled(table, producer, choice, givenScale);
  }

  /** One of many columns of p-values, whose scale is detected unless it is given. */
  public static PValueColumn at(
      Table table, Producer producer, int column, @Nullable PScale givenScale) {
    return scaled(table, producer, new ColumnChoice(column, "", true), givenScale);
  }

  /** A column on the scale of another, with nothing detected. */
  public static PValueColumn onScale(Columns columns, int column, PScale scale) {
    return new PValueColumn(columns, new ColumnChoice(column, "", true), scale, null, "");
  }

  private static PValueColumn scaled(
      Table table, Producer producer, ColumnChoice choice, @Nullable PScale givenScale) {
    Columns columns = table.columns();
    String key = producer.cellKey();
    int column = choice.column();
    Checks.require(
        FirstValues.holdsNumbers(table.type(column)),
        "The column %s holds %s values, not numbers. Name another with --p-column.",
        columns.name(column),
        table.type(column).simpleString());
    if (!key.isEmpty() && column > columns.find("format"))
      return new PValueColumn(
          columns, choice, requireNonNullElse(givenScale, PScale.NEGLOG10), null, key);
    PScale scale = givenScale == null ? scale(table, column, producer) : givenScale;
    return new PValueColumn(
        columns, choice, scale, scale == PScale.P ? backup(table, producer, column) : null, "");
  }

  private static void warnIfAdjusted(String name, Engine engine) {
    if (ColumnNames.mayBeAdjusted(name))
      engine.warn(
          "The name "
              + name
              + " suggests values that are already adjusted. If they are, adjusting them again is"
              + " wrong: export the raw p-values.");
  }

  private static void checkLeastOfMany(Table table, Producer producer, int column) {
    String name = table.columns().given(column);
    String harm =
        " the least p-value of many tests, such as a gene's variants. It is then not valid for its"
            + " row, and too much is rejected. Give the p-value that allows for their number, such"
            + " as one from permutations.";
    if (producer.isLeastOfMany(name))
      table.engine().remarks.fail(Assumption.COMPLETENESS, "In this format " + name + " is" + harm);
    else if (ColumnNames.isLeast(name) && !Columns.fold(name).contains("nom"))
      table.engine().warn("By its name, " + name + " may be" + harm);
  }

  private static PScale scale(Table table, int column, Producer producer) {
    String name = table.columns().given(column);
    PScale known = producer.logScale(name);
    if (known != null) return known;
    if (!isLogarithm(name)) return PScale.P;
    if (ColumnNames.isNegLog10(name)) return PScale.NEGLOG10;
    boolean negative = table.peek(column).get(0).stream().anyMatch(cell -> Numbers.guess(cell) < 0);
    throw Suggestion.ask(
        "The name "
            + name
            + " suggests a logarithm, but not its base and sign. Pass --p-scale neglog10, log10 or"
            + " ln; or --p-scale p if these are plain p-values.",
        negative ? "read log10(p)" : "read -log10(p)",
        negative ? "--p-scale=log10" : "--p-scale=neglog10");
  }

  private static @Nullable Backup backup(Table table, Producer producer, int column) {
    Columns columns = table.columns();
    int known = producer.backup(columns, column);
    if (known >= 0) return new Backup(known, PScale.NEGLOG10);
    int[] logs = columns.matching(c -> c != column && isLogarithm(columns.given(c)));
    if (logs.length == 0) return null;
    FirstValues values = new FirstValues(table);
    values.load(IntStream.concat(IntStream.of(column), Arrays.stream(logs)));
    for (int other : logs) {
      PScale scale = values.logScale(column, other);
      if (scale != null) return new Backup(other, scale);
    }
    return null;
  }

  /** The columns that {@link #key} reads, with −1 for any that is not needed. */
  public int[] columns() {
    return new int[] {column, backup == null ? -1 : backup.column, layout};
  }

  /** The values' place, for a message. */
  public String describe() {
    return (layout >= 0 ? cellKey + " of " : name.matches("\\d+") ? "column " : "") + name;
  }

  public boolean isLogarithmic() {
    return scale == PScale.NEGLOG10 || scale == PScale.LOG10 || scale == PScale.LN;
  }

  /** The row's {@link PKey}; NaN if it has none. */
  public double key(Rows row) {
    double value =
        layout < 0
            ? row.number(column)
            : Numbers.parse(text(row), Numbers.DecimalMark.POINT, cellKey);
    if (holdsKeys || (scale == PScale.P && value >= Double.MIN_NORMAL && value <= 1)) return value;
    if (!PKey.inRange(value, scale)) throw outOfRange(row, value);
    if (scale != PScale.P || value > 1) return PKey.of(value, scale);
    if (backup != null) {
      double log = row.number(backup.column);
      // A p-value of 0 may also have been rounded, unless its text holds what a double cannot.
      double stated =
          !Double.isNaN(log) && PKey.inRange(log, backup.scale)
              ? PKey.of(log, backup.scale)
              : Double.NaN;
      if (stated < UNDERFLOW
          || (!Double.isNaN(stated)
              && (Double.isNaN(value) || Numbers.tinyKey(text(row)) == PKey.ZERO))) return stated;
    }
    if (Double.isNaN(value)) return value;
    double key = Numbers.tinyKey(text(row));
    if (Double.isNaN(key)) throw outOfRange(row, -Double.MIN_VALUE);
    return key;
  }

  private RowProblem outOfRange(Rows row, double value) {
    return new RowProblem(
        describe()
            + " is "
            + RowProblem.show(text(row))
            + ", "
            + PKey.outOfRange(
                value,
                scale,
                "write NA, or skip such rows with --where \""
                    + Conditions.reference(name.matches("\\d+") ? "column_" + name : name)
                    + " IS DISTINCT FROM "
                    + Wording.plain(value)
                    + "\""));
  }

  private String text(Rows row) {
    if (layout < 0) return row.text(column);
    int place = Arrays.asList(row.text(layout).split(":", -1)).indexOf(cellKey);
    String[] values = row.text(column).split(":", -1);
    // VCF may drop missing values from the end.
    return place < 0 || place >= values.length ? "" : values[place];
  }
}
