package dev.winnow.spark.internal.table;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.winnow.spark.internal.engine.SparkInternals;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.jspecify.annotations.Nullable;

/** Typed cells as text: dates and times as in ISO 8601, bytes as hex, nested values as JSON. */
public final class CellText {
  private static final JsonNodeFactory JSON = JsonNodeFactory.withExactBigDecimals(true);

  private CellText() {}

  public static String of(Object value, DataType type) {
    if (value instanceof Double number) return Numbers.format(number.doubleValue());
    if (value instanceof Float number) return Numbers.format(number.floatValue());
    if (value instanceof Decimal decimal) return decimal.toJavaBigDecimal().toPlainString();
    if (value instanceof byte[] bytes) return HexFormat.of().formatHex(bytes);
    if (value instanceof ArrayData || value instanceof MapData || value instanceof InternalRow)
      return json(value, type).toString();
    if (type.equals(DataTypes.DateType)) return LocalDate.ofEpochDay((Integer) value).toString();
    if (type.equals(DataTypes.TimestampType)) return instant(value).toString();
    if (type.equals(DataTypes.TimestampNTZType))
      return LocalDateTime.ofInstant(instant(value), ZoneOffset.UTC).toString();
    return value.toString();
  }

  private static Instant instant(Object micros) {
    return Instant.EPOCH.plus((Long) micros, ChronoUnit.MICROS);
  }

  private static JsonNode json(@Nullable Object value, DataType type) {
    if (value == null) return JSON.nullNode();
    if (type instanceof UserDefinedType<?> custom) return json(value, custom.sqlType());
    if (type instanceof ArrayType list) {
      ArrayNode node = JSON.arrayNode();
      ArrayData items = (ArrayData) value;
      for (int i = 0; i < items.numElements(); i++) node.add(item(items, i, list.elementType()));
      return node;
    }
    ObjectNode node = JSON.objectNode();
    if (type instanceof MapType map) {
      MapData entries = (MapData) value;
      for (int i = 0; i < entries.numElements(); i++) {
        String key = of(entries.keyArray().get(i, map.keyType()), map.keyType());
        node.set(key, item(entries.valueArray(), i, map.valueType()));
      }
      return node;
    }
    if (type instanceof StructType struct) {
      InternalRow row = (InternalRow) value;
      for (int i = 0; i < struct.size(); i++) {
        StructField field = struct.fields()[i];
        node.set(field.name(), item(row, i, field.dataType()));
      }
      return node;
    }
    String text = of(value, type);
    if (value instanceof Boolean flag) return JSON.booleanNode(flag);
    return type instanceof NumericType && Character.isDigit(text.charAt(text.length() - 1))
        ? JSON.numberNode(new BigDecimal(text))
        : JSON.textNode(text);
  }

  private static JsonNode item(SpecializedGetters items, int index, DataType type) {
    return json(items.isNullAt(index) ? null : items.get(index, type), type);
  }

  /** As {@link Rows#hash}, for a cell of UTF-8. */
  public static long hash(byte[] bytes, int start, int end) {
    int from = start;
    int to = end;
    while (from < to && bytes[from] == ' ') from++;
    while (from < to && bytes[to - 1] == ' ') to--;
    return Numbers.isMissing(bytes, from, to) ? 0 : SparkInternals.hash(bytes, from, to);
  }
}
