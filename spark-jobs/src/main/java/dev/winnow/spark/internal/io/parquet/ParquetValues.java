package dev.winnow.spark.internal.io.parquet;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.TimeZone;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.apache.arrow.memory.util.Float16;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.spark.sql.catalyst.util.RebaseDateTime;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Parquet's primitive types in Spark's form. A type that Spark lacks becomes text, so that nothing
 * is lost.
 */
final class ParquetValues {
  private static final int JULIAN_DAY_OF_1970 = 2_440_588;
  private static final long MICROS_IN_DAY = 86_400_000_000L;

  /**
   * @param wideIntegers whether 8-bit and 16-bit integers are read as 32-bit ones, where files
   *     differ
   * @param binaryAsText whether unmarked bytes are text
   */
  record Reading(boolean wideIntegers, boolean binaryAsText) implements Serializable {}

  private final Reading reading;

  /** Whether Spark wrote days before 1582 in the Julian calendar, as Spark 2 always did. */
  private final boolean julian;

  private final boolean julianInt96;
  private final String zone;

  /** Takes the notes in the file's footer. */
  ParquetValues(Map<String, String> notes, Reading reading) {
    this.reading = reading;
    String spark = notes.getOrDefault("org.apache.spark.version", "");
    julian = spark.startsWith("2.") || notes.containsKey("org.apache.spark.legacyDateTime");
    julianInt96 =
        spark.matches("(2|3\\.0)\\..*") || notes.containsKey("org.apache.spark.legacyINT96");
    zone = notes.getOrDefault("org.apache.spark.timeZone", TimeZone.getDefault().getID());
  }

  ParquetCells of(PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) return decimals(type, decimal);
    if (meaning instanceof IntLogicalTypeAnnotation whole) return integers(whole);
    if (meaning instanceof TimestampLogicalTypeAnnotation time) return timestamps(time);
    if (meaning instanceof TimeLogicalTypeAnnotation time) {
      long unit = nanosIn(time.getUnit());
      return stored(DataTypes.StringType, n -> text(LocalTime.ofNanoOfDay(n * unit))).named("time");
    }
    if (meaning instanceof DateLogicalTypeAnnotation)
      return stored(
          DataTypes.DateType,
          day -> julian ? RebaseDateTime.rebaseJulianToGregorianDays((int) day) : (int) day);
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> plain(DataTypes.BooleanType);
      case INT32 -> plain(DataTypes.IntegerType).named("int");
      case INT64 -> plain(DataTypes.LongType);
      case FLOAT -> plain(DataTypes.FloatType);
      case DOUBLE -> plain(DataTypes.DoubleType);
      case INT96 -> bytes(DataTypes.TimestampType, this::int96);
      // By name, since the library of Spark 3.5 has no class for some of these.
      case BINARY, FIXED_LEN_BYTE_ARRAY ->
          switch (String.valueOf(meaning)) {
            case "STRING", "ENUM", "JSON" -> strings();
            case "UUID" -> bytes(DataTypes.StringType, ParquetValues::uuid).named("uuid");
            case "INTERVAL" ->
                bytes(DataTypes.StringType, ParquetValues::interval).named("interval");
            case "FLOAT16" ->
                bytes(DataTypes.FloatType, half -> Float16.toFloat(littleEndian(half).getShort()));
            default ->
                reading.binaryAsText
                        && meaning == null
                        && type.getPrimitiveTypeName() == PrimitiveTypeName.BINARY
                    ? strings()
                    : bytes(DataTypes.BinaryType, Binary::getBytes);
          };
    };
  }

  private ParquetCells integers(IntLogicalTypeAnnotation type) {
    int bits = type.isSigned() ? type.getBitWidth() : 2 * type.getBitWidth();
    if (bits > Long.SIZE)
      return stored(
          DataTypes.createDecimalType(20, 0),
          value -> Decimal.apply(new BigDecimal(Long.toUnsignedString(value)), 20, 0));
    if (bits == Long.SIZE)
      return type.isSigned()
          ? plain(DataTypes.LongType)
          : stored(DataTypes.LongType, value -> Integer.toUnsignedLong((int) value));
    if (bits == Integer.SIZE || reading.wideIntegers)
      return plain(DataTypes.IntegerType).named("int");
    if (bits == Short.SIZE) return stored(DataTypes.ShortType, value -> (short) value).named("int");
    return stored(DataTypes.ByteType, value -> (byte) value).named("int");
  }

  private static ParquetCells decimals(PrimitiveType type, DecimalLogicalTypeAnnotation decimal) {
    int precision = decimal.getPrecision();
    int scale = decimal.getScale();
    if (type.getPrimitiveTypeName() == PrimitiveTypeName.INT32
        || type.getPrimitiveTypeName() == PrimitiveTypeName.INT64)
      return stored(
          DataTypes.createDecimalType(precision, scale),
          digits -> Decimal.createUnsafe(digits, precision, scale));
    Function<Binary, BigDecimal> value =
        digits -> new BigDecimal(new BigInteger(digits.getBytes()), scale);
    return precision > DecimalType.MAX_PRECISION()
        ? bytes(DataTypes.StringType, digits -> text(value.apply(digits).toPlainString()))
            .named("long decimal")
        : bytes(
            DataTypes.createDecimalType(precision, scale),
            digits -> Decimal.apply(value.apply(digits), precision, scale));
  }

  private ParquetCells timestamps(TimestampLogicalTypeAnnotation type) {
    boolean zoned = type.isAdjustedToUTC();
    DataType sparkType = zoned ? DataTypes.TimestampType : DataTypes.TimestampNTZType;
    if (type.getUnit() == TimeUnit.NANOS)
      return stored(
              DataTypes.StringType,
              nanos -> {
                Instant time = Instant.EPOCH.plusNanos(nanos);
                return text(zoned ? time : LocalDateTime.ofInstant(time, ZoneOffset.UTC));
              })
          .named(sparkType.catalogString() + " in nanoseconds");
    long unit = nanosIn(type.getUnit()) / 1000;
    return stored(sparkType, count -> gregorian(Math.multiplyExact(count, unit), julian && zoned));
  }

  private static long nanosIn(TimeUnit unit) {
    return unit == TimeUnit.MILLIS ? 1_000_000 : unit == TimeUnit.MICROS ? 1000 : 1;
  }

  private long gregorian(long micros, boolean fromJulian) {
    return fromJulian ? RebaseDateTime.rebaseJulianToGregorianMicros(zone, micros) : micros;
  }

  private Object int96(Binary value) {
    ByteBuffer bytes = littleEndian(value);
    long micros = bytes.getLong() / 1000;
    return gregorian((bytes.getInt() - JULIAN_DAY_OF_1970) * MICROS_IN_DAY + micros, julianInt96);
  }

  private static Object string(Binary value) {
    ByteBuffer bytes = value.toByteBuffer();
    if (!bytes.hasArray()) return UTF8String.fromBytes(value.getBytes());
    int start = bytes.arrayOffset() + bytes.position();
    return UTF8String.fromBytes(bytes.array(), start, bytes.remaining());
  }

  private static Object uuid(Binary value) {
    ByteBuffer bytes = ByteBuffer.wrap(value.getBytes());
    return text(new UUID(bytes.getLong(), bytes.getLong()));
  }

  /** Months, days and milliseconds, as in ISO 8601. */
  private static Object interval(Binary value) {
    ByteBuffer bytes = littleEndian(value);
    String date = "P" + bytes.getInt() + "M" + bytes.getInt() + "D";
    Duration time = Duration.ofMillis(Integer.toUnsignedLong(bytes.getInt()));
    return text(date + time.toString().substring(1));
  }

  private static ByteBuffer littleEndian(Binary value) {
    return ByteBuffer.wrap(value.getBytes()).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static UTF8String text(Object value) {
    return UTF8String.fromString(value.toString());
  }

  private static ParquetCells plain(DataType type) {
    return new ParquetCells(
        type,
        type.catalogString(),
        slot ->
            new PrimitiveConverter() {
              @Override
              public void addBoolean(boolean value) {
                slot.setBoolean(value);
              }

              @Override
              public void addInt(int value) {
                slot.setInt(value);
              }

              @Override
              public void addLong(long value) {
                slot.setLong(value);
              }

              @Override
              public void addFloat(float value) {
                slot.set(value);
              }

              @Override
              public void addDouble(double value) {
                slot.setDouble(value);
              }
            });
  }

  /** Values that are stored as integers. */
  private static ParquetCells stored(DataType type, LongFunction<Object> decode) {
    return new ParquetCells(
        type,
        type.catalogString(),
        slot ->
            new PrimitiveConverter() {
              @Override
              public void addInt(int value) {
                addLong(value);
              }

              @Override
              public void addLong(long value) {
                slot.set(decode.apply(value));
              }
            });
  }

  private static ParquetCells bytes(DataType type, Function<Binary, Object> decode) {
    return new ParquetCells(type, type.catalogString(), slot -> new BytesConverter(slot, decode));
  }

  private static ParquetCells strings() {
    return bytes(DataTypes.StringType, ParquetValues::string);
  }
}
