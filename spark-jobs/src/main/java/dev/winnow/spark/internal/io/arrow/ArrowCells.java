package dev.winnow.spark.internal.io.arrow;

import dev.winnow.spark.internal.table.Table;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DateMilliVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float2Vector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.VariableWidthFieldVector;
import org.apache.arrow.vector.complex.BaseListVector;
import org.apache.arrow.vector.complex.LargeListVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * The cells of an Arrow vector in Spark's form. A type that Spark lacks becomes text, so that
 * nothing is lost.
 */
record ArrowCells(FieldVector vector, DataType type, IntFunction<@Nullable Object> value) {
  @Nullable Object get(int row) {
    return vector.isNull(row) ? null : value.apply(row);
  }

  static ArrowCells of(FieldVector vector, DictionaryProvider dictionaries) {
    DictionaryEncoding encoding = vector.getField().getDictionary();
    if (encoding != null) {
      ArrowCells values = of(dictionaries.lookup(encoding.getId()).getVector(), dictionaries);
      return new ArrowCells(
          vector,
          values.type,
          row -> values.get(Math.toIntExact(((BaseIntVector) vector).getValueAsLong(row))));
    }
    return switch (vector.getMinorType()) {
      case BIT -> new ArrowCells(vector, DataTypes.BooleanType, vector::getObject);
      case TINYINT -> new ArrowCells(vector, DataTypes.ByteType, vector::getObject);
      case SMALLINT -> new ArrowCells(vector, DataTypes.ShortType, vector::getObject);
      case INT -> new ArrowCells(vector, DataTypes.IntegerType, vector::getObject);
      case BIGINT, UINT1, UINT2, UINT4 ->
          new ArrowCells(vector, DataTypes.LongType, ((BaseIntVector) vector)::getValueAsLong);
      case UINT8 ->
          new ArrowCells(
              vector,
              DataTypes.createDecimalType(20, 0),
              row ->
                  Decimal.apply(
                      new BigDecimal(((UInt8Vector) vector).getObjectNoOverflow(row)), 20, 0));
      case FLOAT2 ->
          new ArrowCells(vector, DataTypes.FloatType, ((Float2Vector) vector)::getValueAsFloat);
      case FLOAT4 -> new ArrowCells(vector, DataTypes.FloatType, vector::getObject);
      case FLOAT8 -> new ArrowCells(vector, DataTypes.DoubleType, vector::getObject);
      case VARCHAR, LARGEVARCHAR, VIEWVARCHAR ->
          new ArrowCells(
              vector,
              DataTypes.StringType,
              row -> UTF8String.fromBytes(((VariableWidthFieldVector) vector).get(row)));
      case VARBINARY, LARGEVARBINARY, VIEWVARBINARY, FIXEDSIZEBINARY ->
          new ArrowCells(vector, DataTypes.BinaryType, vector::getObject);
      case DATEDAY -> new ArrowCells(vector, DataTypes.DateType, ((DateDayVector) vector)::get);
      case DATEMILLI ->
          new ArrowCells(
              vector,
              DataTypes.DateType,
              row -> (int) Math.floorDiv(((DateMilliVector) vector).get(row), 86_400_000L));
      case DECIMAL -> decimals(vector);
      case LIST, LARGELIST, FIXED_SIZE_LIST, MAP ->
          lists(vector, of(vector.getChildrenFromFields().get(0), dictionaries));
      case STRUCT -> structs((StructVector) vector, dictionaries);
      case TIMESEC -> text(vector, row -> LocalTime.ofSecondOfDay((Integer) vector.getObject(row)));
      case TIMEMILLI -> text(vector, row -> ((LocalDateTime) vector.getObject(row)).toLocalTime());
      case TIMEMICRO ->
          text(vector, row -> LocalTime.ofNanoOfDay(1000 * (Long) vector.getObject(row)));
      case TIMENANO -> text(vector, row -> LocalTime.ofNanoOfDay((Long) vector.getObject(row)));
      default ->
          vector instanceof TimeStampVector times
              ? timestamps(times)
              : text(vector, vector::getObject);
    };
  }

  private static ArrowCells text(FieldVector vector, IntFunction<Object> value) {
    return new ArrowCells(
        vector,
        DataTypes.StringType,
        row -> UTF8String.fromString(String.valueOf(value.apply(row))));
  }

  private static ArrowCells decimals(FieldVector vector) {
    ArrowType.Decimal type = (ArrowType.Decimal) vector.getField().getType();
    int precision = type.getPrecision();
    int scale = type.getScale();
    if (scale < 0 || scale > precision) return text(vector, vector::getObject);
    return new ArrowCells(
        vector,
        DataTypes.createDecimalType(precision, scale),
        row -> Decimal.apply((BigDecimal) vector.getObject(row), precision, scale));
  }

  private static ArrowCells timestamps(TimeStampVector vector) {
    ArrowType.Timestamp type = (ArrowType.Timestamp) vector.getField().getType();
    boolean zoned = type.getTimezone() != null;
    DataType sparkType = zoned ? DataTypes.TimestampType : DataTypes.TimestampNTZType;
    return switch (type.getUnit()) {
      case SECOND ->
          new ArrowCells(vector, sparkType, row -> Math.multiplyExact(vector.get(row), 1_000_000));
      case MILLISECOND ->
          new ArrowCells(vector, sparkType, row -> Math.multiplyExact(vector.get(row), 1000));
      case MICROSECOND -> new ArrowCells(vector, sparkType, vector::get);
      case NANOSECOND ->
          text(
              vector,
              row -> zoned ? Instant.EPOCH.plusNanos(vector.get(row)) : vector.getObject(row));
    };
  }

  private static ArrowCells lists(FieldVector vector, ArrowCells items) {
    return new ArrowCells(
        vector,
        DataTypes.createArrayType(items.type),
        row -> {
          long from =
              vector instanceof LargeListVector large
                  ? large.getElementStartIndex(row)
                  : ((BaseListVector) vector).getElementStartIndex(row);
          long to =
              vector instanceof LargeListVector large
                  ? large.getElementEndIndex(row)
                  : ((BaseListVector) vector).getElementEndIndex(row);
          return new GenericArrayData(
              LongStream.range(from, to)
                  .mapToObj(item -> items.get(Math.toIntExact(item)))
                  .toArray());
        });
  }

  private static ArrowCells structs(StructVector vector, DictionaryProvider dictionaries) {
    List<ArrowCells> parts =
        vector.getChildrenFromFields().stream().map(child -> of(child, dictionaries)).toList();
    StructField[] fields =
        parts.stream()
            .map(part -> Table.field(part.vector.getName(), part.type))
            .toArray(StructField[]::new);
    return new ArrowCells(
        vector,
        new StructType(fields),
        row -> new GenericInternalRow(parts.stream().map(part -> part.get(row)).toArray()));
  }
}
