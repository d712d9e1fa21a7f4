package dev.winnow.spark.internal.io.parquet;

import static java.util.Objects.requireNonNull;

import dev.winnow.spark.internal.table.CellPage;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.io.ParquetDecodingException;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a column of plain numbers, flags or text, as nearly all are, at several times the speed
 * of the library's reader of records. A page with no row that is asked for is not even inflated.
 */
@SuppressWarnings("ByteBufferBackingArray") // A page's buffer wraps its array from the start.
final class FlatColumn {
  private static final Map<PrimitiveTypeName, String> TYPES =
      Map.of(
          PrimitiveTypeName.BOOLEAN, "boolean",
          PrimitiveTypeName.INT32, "integer",
          PrimitiveTypeName.INT64, "long",
          PrimitiveTypeName.FLOAT, "float",
          PrimitiveTypeName.DOUBLE, "double",
          PrimitiveTypeName.BINARY, "string");

  private static final int[] NO_NULLS = {};

  private final boolean optional;
  private final PrimitiveTypeName type;
  private final CellPage cells = new CellPage();
  private @Nullable ChunkPages pages;

  /** The row after the last that the present chunk has. */
  private long chunkEnd;

  /** The row group's dictionary, as {@link CellPage} holds values. */
  private long[] entries = {};

  private byte[] entryBytes = {};
  private int[] levels = {};
  private int[] ids = {};

  FlatColumn(Type field) {
    optional = field.isRepetition(Type.Repetition.OPTIONAL);
    type = field.asPrimitiveType().getPrimitiveTypeName();
  }

  /** Whether a field that is read as a type is stored as just that, in all its chunks. */
  static boolean takes(Type field, DataType read, List<ColumnChunkMetaData> chunks) {
    return field.isPrimitive()
        && !field.isRepetition(Type.Repetition.REPEATED)
        && read.typeName().equals(TYPES.get(field.asPrimitiveType().getPrimitiveTypeName()))
        && chunks.stream()
            .allMatch(
                chunk ->
                    !chunk.getEncodings().isEmpty()
                        && chunk.getEncodings().stream()
                            .allMatch(
                                encoding ->
                                    encoding.usesDictionary()
                                        || encoding.name().matches("PLAIN|RLE|BIT_PACKED")));
  }

  /** Goes on with the chunk that starts at a row. Nothing is read until a page is wanted. */
  void start(ChunkPages.PageSource source, ColumnChunkMetaData chunk, long firstRow) {
    pages = new ChunkPages(source, chunk);
    cells.end = firstRow;
    chunkEnd = firstRow + chunk.getValueCount();
    entries = new long[0];
  }

  /** The page that has a row. Rows are asked for in order. */
  CellPage pageOf(long row) throws IOException {
    ChunkPages chunk = requireNonNull(pages);
    if (row >= chunkEnd) throw new EOFException("a column has too few values");
    while (cells.end <= row) {
      PageHeader page = chunk.next();
      int rows =
          page.isSetData_page_header()
              ? page.data_page_header.num_values
              : page.isSetData_page_header_v2() ? page.data_page_header_v2.num_values : 0;
      if (rows < 0 || rows > chunkEnd - cells.end)
        throw new ParquetDecodingException("a page has more rows than its column");
      cells.first = cells.end;
      cells.end += rows;
      if (page.type == PageType.DICTIONARY_PAGE)
        readDictionary(chunk.body(page), page.dictionary_page_header.num_values);
      else if (cells.end > row) decode(page, chunk.body(page), rows);
      else chunk.skip(page);
    }
    return cells;
  }

  private void readDictionary(ByteBuffer bytes, int size) {
    if (size > bytes.limit()) throw new ParquetDecodingException("a dictionary is cut short");
    entryBytes = Arrays.copyOf(bytes.array(), bytes.limit());
    entries = new long[size];
    readPlain(bytes, entries, size);
  }

  private void decode(PageHeader page, ByteBuffer bytes, int rows) {
    if (page.isSetData_page_header_v2()) {
      DataPageHeaderV2 second = page.data_page_header_v2;
      int first = second.repetition_levels_byte_length;
      cells.defined = optional ? readRuns(bytes.position(first), rows) : NO_NULLS;
      readValues(
          bytes.position(first + second.definition_levels_byte_length), second.encoding, rows);
    } else {
      cells.defined =
          optional
              ? readLevels(bytes, page.data_page_header.definition_level_encoding, rows)
              : NO_NULLS;
      readValues(bytes, page.data_page_header.encoding, rows);
    }
  }

  private static boolean usesDictionary(Encoding encoding) {
    return encoding == Encoding.PLAIN_DICTIONARY || encoding == Encoding.RLE_DICTIONARY;
  }

  /** The oldest files pack the levels from the highest bit down, and without runs. */
  private int[] readLevels(ByteBuffer bytes, Encoding encoding, int rows) {
    int length = encoding == Encoding.RLE ? bytes.getInt() : (rows + 7) / 8;
    ByteBuffer packed = bytes.slice(bytes.position(), length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.position(bytes.position() + length);
    if (encoding == Encoding.RLE) return readRuns(packed, rows);
    return IntStream.range(0, rows)
        .map(row -> (packed.get(row / 8) >> (7 - row % 8)) & 1)
        .toArray();
  }

  private int[] readRuns(ByteBuffer packed, int rows) {
    if (PackedRuns.areOnes(packed, rows)) return NO_NULLS;
    if (levels.length < rows) levels = new int[rows];
    PackedRuns.decode(packed, 1, levels, rows);
    return levels;
  }

  private void readValues(ByteBuffer bytes, Encoding encoding, int rows) {
    int[] defined = cells.defined;
    int count = defined.length == 0 ? rows : Arrays.stream(defined, 0, rows).sum();
    if (cells.values.length < rows) cells.values = new long[rows];
    long[] values = cells.values;
    cells.bytes = usesDictionary(encoding) ? entryBytes : bytes.array();
    if (count == 0) return;
    if (type == PrimitiveTypeName.BOOLEAN || usesDictionary(encoding))
      readCoded(bytes, encoding, values, count);
    else if (encoding == Encoding.PLAIN) readPlain(bytes, values, count);
    else
      throw new ParquetDecodingException(
          "a page has the encoding " + encoding + ", which the footer does not list");
    // A null takes no room in the file.
    for (int row = rows - 1; count <= row; row--) {
      if (defined[row] != 0) values[row] = values[--count];
    }
  }

  private void readCoded(ByteBuffer bytes, Encoding encoding, long[] values, int count) {
    if (ids.length < count) ids = new int[count];
    if (usesDictionary(encoding)) {
      PackedRuns.decode(bytes, bytes.get(), ids, count);
      for (int i = 0; i < count; i++) values[i] = entries[ids[i]];
      return;
    }
    if (encoding == Encoding.PLAIN) PackedRuns.unpack(bytes, 1, ids, 0, count);
    else PackedRuns.decode(bytes.position(bytes.position() + Integer.BYTES), 1, ids, count);
    for (int i = 0; i < count; i++) values[i] = ids[i];
  }

  private void readPlain(ByteBuffer bytes, long[] values, int count) {
    int at = bytes.position();
    switch (type) {
      case INT64, DOUBLE -> bytes.asLongBuffer().get(values, 0, count);
      case INT32, FLOAT -> {
        for (int i = 0; i < count; i++) values[i] = bytes.getInt(at + Integer.BYTES * i);
      }
      default -> {
        for (int i = 0; i < count; i++) {
          int length = bytes.getInt(at);
          at += Integer.BYTES;
          if (length < 0 || length > bytes.limit() - at)
            throw new ParquetDecodingException("a value runs past its page");
          values[i] = CellPage.span(at, length);
          at += length;
        }
      }
    }
  }
}
