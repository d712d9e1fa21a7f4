package dev.winnow.spark.internal.io.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.table.CellText;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.FloatingPointVector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VarBinaryVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.Types.MinorType;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Writes rows as an uncompressed Arrow IPC file. Types without a counterpart become text. */
final class ArrowOutput {
  private static final int BATCH_ROWS = 1 << 16;
  private static final long BATCH_BYTES = 128 << 20;
  private static final Map<DataType, ArrowType> TYPES =
      Map.ofEntries(
          Map.entry(DataTypes.BooleanType, MinorType.BIT.getType()),
          Map.entry(DataTypes.ByteType, MinorType.TINYINT.getType()),
          Map.entry(DataTypes.ShortType, MinorType.SMALLINT.getType()),
          Map.entry(DataTypes.IntegerType, MinorType.INT.getType()),
          Map.entry(DataTypes.LongType, MinorType.BIGINT.getType()),
          Map.entry(DataTypes.FloatType, MinorType.FLOAT4.getType()),
          Map.entry(DataTypes.DoubleType, MinorType.FLOAT8.getType()),
          Map.entry(DataTypes.BinaryType, MinorType.VARBINARY.getType()),
          Map.entry(DataTypes.DateType, MinorType.DATEDAY.getType()),
          Map.entry(DataTypes.TimestampType, new ArrowType.Timestamp(TimeUnit.MICROSECOND, "UTC")),
          Map.entry(DataTypes.TimestampNTZType, MinorType.TIMESTAMPMICRO.getType()));

  private ArrowOutput() {}

  /** A writer that closes the stream. */
  static ArrowFileWriter writer(
      VectorSchemaRoot root, @Nullable DictionaryProvider dictionaries, OutputStream out) {
    return new ArrowFileWriter(
        root, dictionaries, Channels.newChannel(new BufferedOutputStream(out, 1 << 16)));
  }

  /** Writes the rows as one file, with what still holds of the input's notes, and closes it. */
  static void write(StructType schema, Map<String, String> notes, Rows source, OutputStream out)
      throws IOException {
    Iterator<InternalRow> rows = Pull.iterator(() -> source.next() ? source.row() : null);
    StructField[] fields = schema.fields();
    try (BufferAllocator allocator = new RootAllocator();
        VectorSchemaRoot root =
            VectorSchemaRoot.create(ArrowNotes.converted(notes, schema, false), allocator);
        ArrowFileWriter writer = writer(root, null, out)) {
      writer.start();
      List<FieldVector> vectors = root.getFieldVectors();
      while (rows.hasNext()) {
        vectors.forEach(FieldVector::clear);
        int size = 0;
        do {
          InternalRow row = rows.next();
          for (int c = 0; c < fields.length; c++) {
            DataType type = fields[c].dataType();
            if (!row.isNullAt(c)) set(vectors.get(c), size, row.get(c, type), type);
          }
          size++;
        } while (size < BATCH_ROWS
            && allocator.getAllocatedMemory() < BATCH_BYTES
            && rows.hasNext());
        root.setRowCount(size);
        writer.writeBatch();
      }
      writer.end();
    }
  }

  static Field field(String name, DataType type) {
    if (type instanceof MapType map) {
      Field key = field("key", map.keyType());
      key = new Field("key", FieldType.notNullable(key.getType()), key.getChildren());
      List<Field> pair = List.of(key, field("value", map.valueType()));
      Field entries = new Field("entries", FieldType.notNullable(ArrowType.Struct.INSTANCE), pair);
      return new Field(name, FieldType.nullable(new ArrowType.Map(false)), List.of(entries));
    }
    if (type instanceof ArrayType list) {
      Field item = field("item", list.elementType());
      return new Field(name, FieldType.nullable(ArrowType.List.INSTANCE), List.of(item));
    }
    if (type instanceof StructType struct) {
      List<Field> parts = new ArrayList<>();
      for (StructField part : struct.fields()) parts.add(field(part.name(), part.dataType()));
      return new Field(name, FieldType.nullable(ArrowType.Struct.INSTANCE), parts);
    }
    if (type instanceof DecimalType decimal)
      return Field.nullable(name, new ArrowType.Decimal(decimal.precision(), decimal.scale(), 128));
    return Field.nullable(name, TYPES.getOrDefault(type, ArrowType.Utf8.INSTANCE));
  }

  private static void set(FieldVector vector, int row, Object value, DataType type) {
    switch (vector.getMinorType()) {
      case VARCHAR -> {
        byte[] bytes =
            value instanceof UTF8String text
                ? text.getBytes()
                : CellText.of(value, type).getBytes(UTF_8);
        ((VarCharVector) vector).setSafe(row, bytes);
      }
      case FLOAT4, FLOAT8 ->
          ((FloatingPointVector) vector)
              .setSafeWithPossibleTruncate(row, ((Number) value).doubleValue());
      case TINYINT, SMALLINT, INT, BIGINT ->
          ((BaseIntVector) vector).setWithPossibleTruncate(row, ((Number) value).longValue());
      case BIT -> ((BitVector) vector).setSafe(row, (Boolean) value ? 1 : 0);
      case VARBINARY -> ((VarBinaryVector) vector).setSafe(row, (byte[]) value);
      case DATEDAY -> ((DateDayVector) vector).setSafe(row, (Integer) value);
      case DECIMAL ->
          ((DecimalVector) vector)
              .setSafe(
                  row, ((Decimal) value).toJavaBigDecimal().setScale(((DecimalType) type).scale()));
      case LIST ->
          setList((ListVector) vector, row, (ArrayData) value, ((ArrayType) type).elementType());
      case MAP -> setMap((ListVector) vector, row, (MapData) value, (MapType) type);
      case STRUCT ->
          setStruct((StructVector) vector, row, (InternalRow) value, ((StructType) type).fields());
      default -> ((TimeStampVector) vector).setSafe(row, (Long) value);
    }
  }

  private static void setList(ListVector vector, int row, ArrayData items, DataType type) {
    int first = vector.startNewValue(row);
    for (int i = 0; i < items.numElements(); i++) {
      if (!items.isNullAt(i)) set(vector.getDataVector(), first + i, items.get(i, type), type);
    }
    vector.endValue(row, items.numElements());
  }

  private static void setMap(ListVector vector, int row, MapData entries, MapType type) {
    int first = vector.startNewValue(row);
    StructField[] pair = {
      Table.field("key", type.keyType()), Table.field("value", type.valueType())
    };
    for (int i = 0; i < entries.numElements(); i++) {
      Object[] cells = {
        entries.keyArray().get(i, type.keyType()), entries.valueArray().get(i, type.valueType())
      };
      setStruct(
          (StructVector) vector.getDataVector(), first + i, new GenericInternalRow(cells), pair);
    }
    vector.endValue(row, entries.numElements());
  }

  private static void setStruct(
      StructVector vector, int row, InternalRow parts, StructField[] fields) {
    vector.setIndexDefined(row);
    for (int i = 0; i < fields.length; i++) {
      if (parts.isNullAt(i)) continue;
      DataType type = fields[i].dataType();
      set((FieldVector) vector.getChildByOrdinal(i), row, parts.get(i, type), type);
    }
  }
}
