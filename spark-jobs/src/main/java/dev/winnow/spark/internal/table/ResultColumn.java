package dev.winnow.spark.internal.table;

import dev.winnow.core.internal.pvalue.PKey;
import java.io.IOException;
import java.io.Serializable;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** A column that a job adds to its input. Its values travel as doubles, with NaN for no result. */
record ResultColumn(String name, ColumnKind kind) implements Serializable {
  /** What the doubles stand for. */
  enum ColumnKind {
    NUMBER,
    /** A whole number. */
    COUNT,
    /** A {@link PKey}. Text keeps its exponent, however small. */
    P_VALUE,
    /** 0 or 1. */
    FLAG;

    @Nullable Object cell(double value) {
      if (Double.isNaN(value)) return null;
      return switch (this) {
        case NUMBER -> (Object) value;
        case COUNT -> (Object) (long) value;
        case P_VALUE -> (Object) PKey.toDouble(value);
        case FLAG -> (Object) (value != 0);
      };
    }

    /** Puts {@link #cell} in a row, without an object for it. */
    void set(InternalRow row, int column, double value) {
      if (Double.isNaN(value)) row.setNullAt(column);
      else if (this == FLAG) row.setBoolean(column, value != 0);
      else if (this == COUNT) row.setLong(column, (long) value);
      else row.setDouble(column, this == P_VALUE ? PKey.toDouble(value) : value);
    }

    /** Writes {@link #text}, mostly without a String for it. */
    void write(TextSink sink, double value) throws IOException {
      if ((this == NUMBER || this == P_VALUE) && value > 0) sink.number(value);
      else sink.plain(text(value));
    }

    String text(double value) {
      if (Double.isNaN(value)) return "";
      return switch (this) {
        case NUMBER -> Numbers.format(value);
        case COUNT -> Long.toString((long) value);
        case P_VALUE -> Numbers.formatKey(value);
        case FLAG -> value != 0 ? "true" : "false";
      };
    }
  }

  StructField field() {
    if (kind == ColumnKind.FLAG) return Table.field(name, DataTypes.BooleanType);
    return Table.field(name, kind == ColumnKind.COUNT ? DataTypes.LongType : DataTypes.DoubleType);
  }
}
