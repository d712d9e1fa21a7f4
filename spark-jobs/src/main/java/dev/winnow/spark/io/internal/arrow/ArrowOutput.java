package dev.winnow.spark.io.internal.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.spark.io.internal.CellText;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.util.Arrays;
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
import org.apache.arrow.vector.VectorLoader;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.Types.MinorType;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/** Writes uncompressed Arrow IPC files. Maps and other types without a counterpart become text. */
public final class ArrowOutput {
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

  /** Fills the vectors of a file that is being written. */
  @FunctionalInterface
  private interface Filler {
    void fill(BufferAllocator allocator, VectorSchemaRoot root, ArrowFileWriter writer)
        throws IOException;
  }

  private static void write(StructType schema, OutputStream out, Filler filler) throws IOException {
    try (BufferAllocator allocator = new RootAllocator();
        VectorSchemaRoot root = VectorSchemaRoot.create(new Schema(fields(schema)), allocator);
        ArrowFileWriter writer =
            new ArrowFileWriter(
                root, null, Channels.newChannel(new BufferedOutputStream(out, 1 << 16)))) {
      writer.start();
      filler.fill(allocator, root, writer);
      writer.end();
    }
  }

  /** Writes the rows as one file, and closes it. */
  public static void write(StructType schema, Iterator<InternalRow> rows, OutputStream out)
      throws IOException {
    StructField[] fields = schema.fields();
    write(
        schema,
        out,
        (allocator, root, writer) -> {
          List<FieldVector> vectors = root.getFieldVectors();
          while (rows.hasNext()) {
            vectors.forEach(FieldVector::clear);
            int size = 0;
            for (;
                size < BATCH_ROWS
                    && (size == 0 || allocator.getAllocatedMemory() < BATCH_BYTES)
                    && rows.hasNext();
                size++) {
              InternalRow row = rows.next();
              for (int c = 0; c < fields.length; c++) {
                if (!row.isNullAt(c))
                  set(vectors.get(c), size, row.get(c, fields[c].dataType()), fields[c].dataType());
              }
            }
            root.setRowCount(size);
            writer.writeBatch();
          }
        });
  }

  /** Copies the batches of several files into one, and closes it. */
  public static void join(StructType schema, List<Path> parts, FileSystem fs, OutputStream out)
      throws IOException {
    write(
        schema,
        out,
        (allocator, root, writer) -> {
          for (Path part : parts) {
            try (ArrowFileReader reader =
                new ArrowFileReader(
                    new HadoopChannel(fs.open(part), fs.getFileStatus(part).getLen()), allocator)) {
              while (reader.loadNextBatch()) {
                try (ArrowRecordBatch batch =
                    new VectorUnloader(reader.getVectorSchemaRoot()).getRecordBatch()) {
                  new VectorLoader(root).load(batch);
                }
                writer.writeBatch();
              }
            }
            fs.delete(part, false);
          }
        });
  }

  private static List<Field> fields(StructType schema) {
    return Arrays.stream(schema.fields())
        .map(field -> field(field.name(), field.dataType()))
        .toList();
  }

  private static Field field(String name, DataType type) {
    if (type instanceof ArrayType list)
      return new Field(
          name,
          FieldType.nullable(ArrowType.List.INSTANCE),
          List.of(field("item", list.elementType())));
    if (type instanceof StructType struct)
      return new Field(name, FieldType.nullable(ArrowType.Struct.INSTANCE), fields(struct));
    if (type instanceof DecimalType decimal)
      return Field.nullable(name, new ArrowType.Decimal(decimal.precision(), decimal.scale(), 128));
    return Field.nullable(name, TYPES.getOrDefault(type, ArrowType.Utf8.INSTANCE));
  }

  private static void set(FieldVector vector, int row, Object value, DataType type) {
    switch (vector.getMinorType()) {
      case VARCHAR ->
          ((VarCharVector) vector)
              .setSafe(
                  row,
                  value instanceof UTF8String text
                      ? text.getBytes()
                      : CellText.of(value, type).getBytes(UTF_8));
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

  private static void setStruct(
      StructVector vector, int row, InternalRow parts, StructField[] fields) {
    vector.setIndexDefined(row);
    for (int i = 0; i < fields.length; i++) {
      if (!parts.isNullAt(i))
        set(
            (FieldVector) vector.getChildByOrdinal(i),
            row,
            parts.get(i, fields[i].dataType()),
            fields[i].dataType());
    }
  }
}
