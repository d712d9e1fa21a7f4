package dev.winnow.spark.internal.io.detect;

import static dev.winnow.spark.internal.io.detect.ColumnNames.isLogarithm;
import static dev.winnow.spark.internal.io.detect.ColumnNames.isPValue;
import static dev.winnow.spark.internal.io.detect.ColumnNames.isSideTest;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.jspecify.annotations.Nullable;

/** Where a table's p-values are and on what scale, and how one is read from a row. */
public final class PValueColumn implements Serializable {
  private static final String VCF_KEY = "LP";

  public final String name;
  public final PScale scale;
  private final int column;
  private final int backup;

  /** A VCF's FORMAT column, which says where in the cell the value is; else −1. */
  private final int layout;

  private PValueColumn(String name, PScale scale, int column, int backup, int layout) {
    this.name = name;
    this.scale = scale;
    this.column = column;
    this.backup = backup;
    this.layout = layout;
  }

  /** Detects whatever the user has not said, or stops where two readings are possible. */
  public static PValueColumn of(
      Table table, KnownFormat format, @Nullable String wanted, @Nullable PScale givenScale) {
    Columns columns = table.columns();
    boolean vcf = format == KnownFormat.GWAS_VCF;
    int column =
        wanted == null || (vcf && wanted.equals(VCF_KEY))
            ? detect(columns, format, givenScale)
            : columns.require("--p-column", wanted);
    String name = columns.isNumbered() ? String.valueOf(column + 1) : columns.name(column);
    DataType type = table.type(column);
    Checks.require(
        type instanceof NumericType || type instanceof org.apache.spark.sql.types.StringType,
        "The column %s holds %s values, not numbers. Name another with --p-column.",
        name,
        type.simpleString());
    if (vcf && column > columns.find("format")) {
      PScale scale = givenScale == null ? PScale.NEGLOG10 : givenScale;
      return new PValueColumn(name, scale, column, -1, columns.find("format"));
    }
    Engine engine = table.engine();
    if (ColumnNames.isAdjusted(name))
      engine.warn(
          "The name "
              + name
              + " suggests values that are already adjusted. Adjusting them again is wrong.");
    if (format == KnownFormat.DESEQ2 && columns.find("padj") >= 0)
      engine.warn(
          "DESeq2 computes padj only on the genes that pass its filter on baseMean, so results on"
              + " all genes may differ widely from it. To test the same genes, pass --where"
              + " \"padj IS NOT NULL\".");
    PScale scale = givenScale == null ? scale(name, format) : givenScale;
    return new PValueColumn(
        name, scale, column, scale == PScale.P ? format.backup(columns, column) : -1, -1);
  }

  private static int detect(Columns columns, KnownFormat format, @Nullable PScale scale) {
    String all = columns.listAll();
    Checks.require(
        !columns.isNumbered(),
        "The input has no header. Give the number of the p-value column with --p-column.");
    int[] found = format.pValueColumns(columns);
    if (scale == PScale.Z) {
      found = ColumnNames.find(columns, ColumnNames::isZ);
    } else if (scale != null && scale != PScale.P && format != KnownFormat.GWAS_VCF) {
      int[] logs =
          ColumnNames.find(
              columns, name -> isPValue(name) && isLogarithm(name) && !isSideTest(name));
      if (logs.length > 0) found = logs;
    }
    if (found.length == 0 && scale != PScale.Z)
      found = ColumnNames.find(columns, ColumnNames::isPValue);
    if (found.length == 1
        && (format == KnownFormat.GWAS_VCF || !isSideTest(columns.given(found[0]))))
      return found[0];
    Checks.require(
        found.length <= 1,
        "The input has several p-value columns, which answer different questions: "
            + columns.list(found)
            + ". Choose one with --p-column.");
    int[] adjusted = ColumnNames.find(columns, ColumnNames::isAdjusted);
    Checks.require(
        adjusted.length == 0 || scale == PScale.Z,
        "The input has only adjusted p-values (%s), and correcting twice is wrong. Export the raw"
            + " p-values; if a column has them, name it with --p-column. The columns are: %s.",
        columns.list(adjusted),
        all);
    throw Checks.invalid(
        "No column is named like a %s. Name one with --p-column. The columns are: %s.",
        scale == PScale.Z ? "z score" : "study's p-value", all);
  }

  private static PScale scale(String name, KnownFormat format) {
    PScale known = format.logScale(name);
    if (known != null) return known;
    if (!isLogarithm(name)) return PScale.P;
    Checks.require(
        ColumnNames.isNegLog10(name),
        "The name %s suggests a logarithm, but not its base and sign. Pass --p-scale neglog10,"
            + " log10 or ln; or --p-scale p if these are plain p-values.",
        name);
    return PScale.NEGLOG10;
  }

  /** The columns that {@link #key} reads, with −1 for any that is not needed. */
  public int[] columns() {
    return new int[] {column, backup, layout};
  }

  /** The values' place, for a message. */
  public String describe() {
    return (layout >= 0 ? VCF_KEY + " of " : name.matches("\\d+") ? "column " : "") + name;
  }

  public boolean isLogarithmic() {
    return scale == PScale.NEGLOG10 || scale == PScale.LOG10 || scale == PScale.LN;
  }

  /** The row's {@link PKey}; NaN if it has none. */
  public double key(Rows row) {
    double value =
        layout < 0
            ? row.number(column)
            : Numbers.parse(text(row), Numbers.DecimalMark.POINT, VCF_KEY);
    if (scale == PScale.P && value >= Double.MIN_NORMAL && value <= 1) return value;
    if (!PKey.inRange(value, scale)) throw outOfRange(row, value);
    if (scale != PScale.P || value > 1) return PKey.of(value, scale);
    if (backup >= 0) {
      double log = row.number(backup);
      if (log >= 0 && (Double.isNaN(value) || log > 300)) return PKey.ofLog10(-log);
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
                "write NA, or skip such rows with --where \"`"
                    + name
                    + "` != "
                    + Wording.plain(value)
                    + "\""));
  }

  private String text(Rows row) {
    if (layout < 0) return row.text(column);
    int place = Arrays.asList(row.text(layout).split(":", -1)).indexOf(VCF_KEY);
    String[] values = row.text(column).split(":", -1);
    // VCF may drop missing values from the end.
    return place < 0 || place >= values.length ? "" : values[place];
  }
}
