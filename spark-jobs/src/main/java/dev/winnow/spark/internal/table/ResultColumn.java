package dev.winnow.spark.internal.table;

import dev.winnow.core.internal.pvalue.PKey;
import java.io.Serializable;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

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
    FLAG
  }

  StructField field() {
    return Table.field(
        name,
        kind == ColumnKind.FLAG
            ? DataTypes.BooleanType
            : kind == ColumnKind.COUNT ? DataTypes.LongType : DataTypes.DoubleType);
  }
}
