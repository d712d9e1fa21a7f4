package dev.winnow.spark.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.spark.internal.engine.SparkInternals;
import java.io.IOException;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** A cursor over rows in Spark's own form. */
final class FrameRows implements Rows {
  private enum CellKind {
    DOUBLE,
    FLOAT,
    LONG,
    INT,
    STRING,
    FLAG,
    OTHER
  }

  private final RowSource rows;
  private final StructField[] fields;
  private final int[] opened;
  private final int[] ordinals;
  private final CellKind[] kinds;

  /** By column: its last page, or null if its cells are in the row. */
  private final @Nullable CellPage[] pages;

  /** The last text that was hashed, since an id is asked for twice. */
  private int hashedColumn = -1;

  private long hashedPosition;
  private long hashed;

  private InternalRow row = new GenericInternalRow(0);
  private long position;
  private boolean started;

  FrameRows(RowSource rows, StructType schema, int[] opened) {
    this.rows = rows;
    this.fields = schema.fields();
    this.opened = opened;
    ordinals = new int[fields.length];
    pages = new CellPage[fields.length];
    for (int i = 0; i < opened.length; i++) ordinals[opened[i]] = i;
    kinds = Arrays.stream(fields).map(field -> kind(field.dataType())).toArray(CellKind[]::new);
  }

  private static CellKind kind(DataType type) {
    if (type instanceof StringType) return CellKind.STRING;
    if (type.equals(DataTypes.DoubleType)) return CellKind.DOUBLE;
    if (type.equals(DataTypes.FloatType)) return CellKind.FLOAT;
    if (type.equals(DataTypes.BooleanType)) return CellKind.FLAG;
    if (type.equals(DataTypes.LongType)) return CellKind.LONG;
    return type.equals(DataTypes.IntegerType) ? CellKind.INT : CellKind.OTHER;
  }

  @Override
  public boolean next() throws IOException {
    InternalRow next = rows.next();
    if (next == null) return false;
    row = next;
    if (!started) start();
    position++;
    return true;
  }

  private void start() {
    started = true;
    for (int at = 0; at < opened.length; at++) {
      if (rows.isPaged(at)) pages[opened[at]] = new CellPage();
    }
  }

  @Override
  public boolean jump(long count) throws IOException {
    if (!rows.jump(count)) return false;
    position += count;
    return true;
  }

  /** The page with a column's present cell; null if that is in the row. */
  private @Nullable CellPage page(int column) {
    CellPage page = pages[column];
    if (page == null || position <= page.end) return page;
    pages[column] = rows.page(ordinals[column]);
    return pages[column];
  }

  /** Brings a column's cell into the present row, and gives its place there. */
  private int loaded(int column) {
    int at = ordinals[column];
    CellPage page = page(column);
    if (page == null) return at;
    if (page.isNull(position - 1)) {
      row.setNullAt(at);
      return at;
    }
    long value = page.value(position - 1);
    switch (kinds[column]) {
      case DOUBLE -> row.setDouble(at, Double.longBitsToDouble(value));
      case FLOAT -> row.setFloat(at, Float.intBitsToFloat((int) value));
      case LONG -> row.setLong(at, value);
      case INT -> row.setInt(at, (int) value);
      case FLAG -> row.setBoolean(at, value != 0);
      case STRING, OTHER ->
          row.update(
              at,
              UTF8String.fromBytes(
                  page.bytes, page.start(position - 1), page.length(position - 1)));
    }
    return at;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public double number(int column) {
    CellPage page = page(column);
    if (page != null && !page.isNull(position - 1)) {
      long value = page.value(position - 1);
      CellKind kind = kinds[column];
      if (kind == CellKind.DOUBLE) return Double.longBitsToDouble(value);
      if (kind == CellKind.FLOAT) return Float.intBitsToFloat((int) value);
      if (kind == CellKind.LONG || kind == CellKind.INT) return (double) value;
    }
    return numberInRow(column);
  }

  private double numberInRow(int column) {
    int at = loaded(column);
    if (row.isNullAt(at)) return Double.NaN;
    return switch (kinds[column]) {
      case DOUBLE -> row.getDouble(at);
      case LONG -> (double) row.getLong(at);
      case INT -> row.getInt(at);
      case FLOAT -> row.getFloat(at);
      case STRING, FLAG, OTHER -> {
        Object value = row.get(at, fields[column].dataType());
        if (value instanceof Number number) yield number.doubleValue();
        byte[] bytes =
            value instanceof UTF8String text ? text.getBytes() : text(column).getBytes(UTF_8);
        yield Numbers.parse(
            bytes, 0, bytes.length, Numbers.DecimalMark.AUTO, fields[column].name());
      }
    };
  }

  @Override
  public String text(int column) {
    DataType type = fields[column].dataType();
    return row.isNullAt(loaded(column)) ? "" : CellText.of(row.get(ordinals[column], type), type);
  }

  @Override
  public byte initial(int column) {
    if (kinds[column] != CellKind.STRING) return 0;
    CellPage page = page(column);
    if (page != null)
      return page.isNull(position - 1) || page.length(position - 1) == 0
          ? 0
          : page.bytes[page.start(position - 1)];
    if (row.isNullAt(ordinals[column])) return 0;
    UTF8String text = row.getUTF8String(ordinals[column]);
    return text.numBytes() == 0 ? 0 : Platform.getByte(text.getBaseObject(), text.getBaseOffset());
  }

  @Override
  public long hash(int column) {
    if (kinds[column] != CellKind.STRING) return hashAnew(column);
    if (column != hashedColumn || position != hashedPosition) {
      hashed = hashAnew(column);
      hashedColumn = column;
      hashedPosition = position;
    }
    return hashed;
  }

  private long hashAnew(int column) {
    CellPage page = kinds[column] == CellKind.FLAG ? null : page(column);
    return page == null ? hashInRow(column) : hash(page, kinds[column], position - 1);
  }

  @Override
  public int hashAhead(int column, long[] hashes) {
    CellKind kind = kinds[column];
    CellPage page = kind == CellKind.FLAG ? null : page(column);
    if (page == null) return Rows.super.hashAhead(column, hashes);
    int count = (int) Math.min(hashes.length, page.end - position + 1);
    for (int i = 0; i < count; i++) hashes[i] = hash(page, kind, position - 1 + i);
    return count;
  }

  private static long hash(CellPage page, CellKind kind, long row) {
    if (page.isNull(row)) return 0;
    if (kind == CellKind.STRING)
      return CellText.hash(page.bytes, page.start(row), page.start(row) + page.length(row));
    long value = page.value(row);
    return RandomStreams.hash(
        0,
        switch (kind) {
          case DOUBLE -> Double.doubleToLongBits(Double.longBitsToDouble(value));
          case FLOAT -> Double.doubleToLongBits(Float.intBitsToFloat((int) value));
          default -> value;
        });
  }

  private long hashInRow(int column) {
    int at = loaded(column);
    if (row.isNullAt(at)) return 0;
    return switch (kinds[column]) {
      case DOUBLE, FLOAT -> RandomStreams.hash(0, Double.doubleToLongBits(number(column)));
      case LONG -> RandomStreams.hash(0, row.getLong(at));
      case INT -> RandomStreams.hash(0, row.getInt(at));
      case STRING -> {
        UTF8String text = row.getUTF8String(at).trim();
        yield text.numBytes() < 5 && Numbers.isMissing(text.toString())
            ? 0
            : SparkInternals.hash(text);
      }
      case FLAG, OTHER -> SparkInternals.hash(UTF8String.fromString(text(column)));
    };
  }

  @Override
  public @Nullable Object cell(int column) {
    CellPage page = kinds[column] == CellKind.FLAG ? page(column) : null;
    if (page != null) return page.isNull(position - 1) ? null : page.value(position - 1) != 0;
    return row.isNullAt(loaded(column))
        ? null
        : row.get(ordinals[column], fields[column].dataType());
  }

  @Override
  public InternalRow row() {
    for (int column : opened) loaded(column);
    return row;
  }

  @Override
  public void write(TextSink sink) throws IOException {
    for (int at = 0; at < opened.length; at++) {
      loaded(opened[at]);
      CellKind kind = kinds[opened[at]];
      if (row.isNullAt(at)) {
        sink.plain("");
      } else if (kind == CellKind.STRING) {
        byte[] bytes = row.getUTF8String(at).getBytes();
        sink.cell(bytes, 0, bytes.length);
      } else if (kind == CellKind.DOUBLE) {
        sink.number(row.getDouble(at));
      } else if (kind == CellKind.OTHER) {
        sink.cell(text(opened[at]));
      } else {
        sink.plain(text(opened[at]));
      }
    }
  }
}
