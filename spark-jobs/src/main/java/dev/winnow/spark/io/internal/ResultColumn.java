package dev.winnow.spark.io.internal;

import dev.winnow.core.internal.pvalue.PKey;
import java.io.Serializable;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/** A column that a job adds to its input. Its values travel as doubles, with NaN for no result. */
public record ResultColumn(String name, Kind kind) implements Serializable {
  /** What the doubles stand for. */
  public enum Kind {
    NUMBER,
    /** A whole number. */
    COUNT,
    /** A {@link PKey}. Text keeps its exponent, however small. */
    P_VALUE,
    /** 0 or 1. */
    FLAG
  }

  public static ResultColumn number(String name) {
    return new ResultColumn(name, Kind.NUMBER);
  }

  public static ResultColumn count(String name) {
    return new ResultColumn(name, Kind.COUNT);
  }

  public static ResultColumn pValue(String name) {
    return new ResultColumn(name, Kind.P_VALUE);
  }

  public static ResultColumn flag(String name) {
    return new ResultColumn(name, Kind.FLAG);
  }

  StructField field() {
    return Table.field(
        name,
        kind == Kind.FLAG
            ? DataTypes.BooleanType
            : kind == Kind.COUNT ? DataTypes.LongType : DataTypes.DoubleType);
  }
}
