package dev.winnow.spark.io.internal;

import dev.winnow.core.internal.PKey;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.plain.BooleanPlainValuesWriter;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridValuesWriter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.types.StructType;

/**
 * Adds result columns to a stretch of a Parquet file. The input's columns are copied as the bytes
 * that they are, which is several times as fast as decoding and encoding them, and keeps their
 * types.
 */
final class ParquetAppender {
  private static final String SPARK_SCHEMA = "org.apache.spark.sql.parquet.row.metadata";
  private static final int PAGE_ROWS = 20_000;

  /** The row groups whose middles lie in a range of a file's bytes, as Spark assigns them. */
  record Stretch(InputFile file, long start, long length) implements Serializable {}

  /** The rows {@code from} to {@code to} of a block's result columns. */
  private record Page(List<double[]> columns, int from, int to) {}

  private final StructType schema;
  private final ResultColumn.Kind[] kinds;
  private final Iterator<Block<double[][]>> blocks;
  private double[][] block = {{}};
  private int used;

  /** Takes the schema with the results last, and their values. */
  ParquetAppender(
      StructType schema, ResultColumn.Kind[] kinds, Iterator<Block<double[][]>> blocks) {
    this.schema = schema;
    this.kinds = kinds;
    this.blocks = blocks;
  }

  void write(Stretch stretch, OutputStream out, Configuration hadoop) throws IOException {
    stretch.file.requireUnchanged(hadoop);
    HadoopInputFile input = HadoopInputFile.fromPath(stretch.file.path(), hadoop);
    try (ParquetFileReader reader =
            ParquetFileReader.open(
                input,
                HadoopReadOptions.builder(hadoop)
                    .withRange(stretch.start, stretch.start + stretch.length)
                    .build());
        SeekableInputStream bytes = HadoopStreams.wrap(stretch.file.open(hadoop))) {
      MessageType type = extend(reader.getFileMetaData().getSchema());
      List<ColumnDescriptor> columns = type.getColumns();
      ParquetFileWriter writer =
          new ParquetFileWriter(
              file(out), type, ParquetFileWriter.Mode.CREATE, 0, 0, 64, Integer.MAX_VALUE, true);
      writer.start();
      for (BlockMetaData group : reader.getRowGroups()) {
        if (group.getRowCount() == 0) continue;
        writer.startBlock(group.getRowCount());
        for (ColumnChunkMetaData chunk : group.getColumns()) {
          writer.appendColumnChunk(
              type.getColumnDescription(chunk.getPath().toArray()),
              bytes,
              chunk,
              reader.readBloomFilter(chunk),
              reader.readColumnIndex(chunk),
              reader.readOffsetIndex(chunk));
        }
        List<Page> pages = take(group.getRowCount());
        for (int c = 0; c < kinds.length; c++) {
          ColumnDescriptor column = columns.get(columns.size() - kinds.length + c);
          writer.startColumn(column, group.getRowCount(), CompressionCodecName.UNCOMPRESSED);
          for (Page page : pages) writePage(writer, column, page, c);
          writer.endColumn();
        }
        writer.endBlock();
      }
      if (hasMore()) throw Block.changed();
      // What describes the old schema would hide the new columns.
      Map<String, String> notes = new HashMap<>(reader.getFileMetaData().getKeyValueMetaData());
      notes
          .keySet()
          .removeAll(
              Set.of(
                  "ARROW:schema",
                  "pandas",
                  "r",
                  "parquet.avro.schema",
                  "avro.schema",
                  "iceberg.schema"));
      notes.replace(SPARK_SCHEMA, schema.json());
      writer.end(notes);
    }
  }

  private MessageType extend(MessageType input) {
    List<Type> fields = new ArrayList<>(input.getFields());
    for (ResultColumn.Kind kind : kinds) {
      fields.add(
          Types.optional(
                  kind == ResultColumn.Kind.FLAG
                      ? PrimitiveTypeName.BOOLEAN
                      : kind == ResultColumn.Kind.COUNT
                          ? PrimitiveTypeName.INT64
                          : PrimitiveTypeName.DOUBLE)
              .named(schema.fields()[fields.size()].name()));
    }
    return new MessageType(input.getName(), fields);
  }

  private boolean hasMore() {
    while (used == block[0].length && blocks.hasNext()) {
      block = blocks.next().data;
      used = 0;
    }
    return used < block[0].length;
  }

  private List<Page> take(long rows) {
    List<Page> pages = new ArrayList<>();
    for (long left = rows; left > 0; ) {
      if (!hasMore()) throw Block.changed();
      int size = (int) Math.min(left, Math.min(PAGE_ROWS, block[0].length - used));
      pages.add(new Page(List.of(block), used, used + size));
      used += size;
      left -= size;
    }
    return pages;
  }

  private void writePage(ParquetFileWriter writer, ColumnDescriptor column, Page page, int c)
      throws IOException {
    int rows = page.to - page.from;
    Statistics<?> statistics = Statistics.createStats(column.getPrimitiveType());
    ValuesWriter present =
        new RunLengthBitPackingHybridValuesWriter(1, 64, 1 << 20, new HeapByteBufferAllocator());
    ValuesWriter flags = new BooleanPlainValuesWriter();
    boolean flag = kinds[c] == ResultColumn.Kind.FLAG;
    ByteBuffer numbers =
        ByteBuffer.allocate(flag ? 0 : Double.BYTES * rows).order(ByteOrder.LITTLE_ENDIAN);
    double[] values = page.columns.get(c);
    for (int row = page.from; row < page.to; row++) {
      double value =
          kinds[c] == ResultColumn.Kind.P_VALUE ? PKey.toDouble(values[row]) : values[row];
      present.writeInteger(Double.isNaN(value) ? 0 : 1);
      if (Double.isNaN(value)) {
        statistics.incrementNumNulls();
      } else if (flag) {
        flags.writeBoolean(value != 0);
        statistics.updateStats(value != 0);
      } else if (kinds[c] == ResultColumn.Kind.COUNT) {
        numbers.putLong((long) value);
        statistics.updateStats((long) value);
      } else {
        numbers.putDouble(value);
        statistics.updateStats(value);
      }
    }
    BytesInput body =
        BytesInput.concat(
            present.getBytes(),
            flag ? flags.getBytes() : BytesInput.from(numbers.array(), 0, numbers.position()));
    writer.writeDataPage(
        rows,
        (int) body.size(),
        body,
        statistics,
        rows,
        Encoding.RLE,
        Encoding.RLE,
        Encoding.PLAIN);
  }

  private static OutputFile file(OutputStream out) {
    return new OutputFile() {
      @Override
      public PositionOutputStream create(long blockSize) throws IOException {
        return HadoopStreams.wrap(
            new FSDataOutputStream(new BufferedOutputStream(out, 1 << 18), null));
      }

      @Override
      public PositionOutputStream createOrOverwrite(long blockSize) throws IOException {
        return create(blockSize);
      }

      @Override
      public boolean supportsBlockSize() {
        return false;
      }

      @Override
      public long defaultBlockSize() {
        return 0;
      }
    };
  }
}
