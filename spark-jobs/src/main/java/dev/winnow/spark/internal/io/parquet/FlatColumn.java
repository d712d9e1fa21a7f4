package dev.winnow.spark.internal.io.parquet;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnPath;
import org.apache.parquet.io.ParquetDecodingException;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a column of plain numbers, flags or text, as nearly all are, at several times the speed
 * of the library's reader of records. A page with no row that is asked for is not even inflated.
 */
final class FlatColumn {
  private static final Set<PrimitiveTypeName> TYPES =
      EnumSet.of(
          PrimitiveTypeName.BOOLEAN,
          PrimitiveTypeName.INT32,
          PrimitiveTypeName.INT64,
          PrimitiveTypeName.FLOAT,
          PrimitiveTypeName.DOUBLE,
          PrimitiveTypeName.BINARY);

  private final ColumnDescriptor column;
  private final PrimitiveTypeName type;
  private final PrimitiveConverter converter;
  private final Runnable setNull;
  private @Nullable PageReader pages;
  private @Nullable Dictionary dictionary;

  /** The row of the group that is read next. */
  private long next;

  /** The present page: its rows, how many are used, and for each 1 unless it is null. */
  private int rows;

  private int used;
  private int[] defined = new int[0];

  /** Whether no row is null. Those flags are then not filled in. */
  private boolean full;

  /** The page's values: either flags or ids of the dictionary, or else bytes. */
  private boolean coded;

  private int[] ids = new int[0];
  private int nextId;
  private ByteBuffer bytes = ByteBuffer.allocate(0);

  FlatColumn(ColumnDescriptor column, PrimitiveConverter converter, Runnable setNull) {
    this.column = column;
    this.converter = converter;
    this.setNull = setNull;
    type = column.getPrimitiveType().getPrimitiveTypeName();
  }

  /** Whether a field can be read so in all these row groups. */
  static boolean takes(Type field, List<BlockMetaData> groups) {
    return field.isPrimitive()
        && !field.isRepetition(Type.Repetition.REPEATED)
        && TYPES.contains(field.asPrimitiveType().getPrimitiveTypeName())
        && groups.stream()
            .flatMap(group -> group.getColumns().stream())
            .filter(chunk -> chunk.getPath().equals(ColumnPath.get(field.getName())))
            .allMatch(
                chunk ->
                    !chunk.getEncodings().isEmpty()
                        && chunk.getEncodings().stream()
                            .allMatch(
                                encoding ->
                                    encoding.usesDictionary()
                                        || encoding.name().matches("PLAIN|RLE|BIT_PACKED")));
  }

  /** Goes on with another row group, or with null lets go of this one. */
  void start(@Nullable PageReadStore group) throws IOException {
    pages = group == null ? null : group.getPageReader(column);
    DictionaryPage entries = pages == null ? null : pages.readDictionaryPage();
    dictionary = entries == null ? null : entries.getEncoding().initDictionary(column, entries);
    if (dictionary != null && converter.hasDictionarySupport()) converter.setDictionary(dictionary);
    rows = 0;
    used = 0;
    next = 0;
  }

  /**
   * Hands the value of a row of the group to the converter, unless it has it. Rows are asked for in
   * order.
   */
  void read(long row) throws IOException {
    if (row < next) return;
    if (row > next) jump(row - next);
    next = row + 1;
    while (used == rows) load(nextPage());
    used++;
    if (!full && defined[used - 1] == 0) setNull.run();
    else if (coded) readEntry(ids[nextId++]);
    else readPlain();
  }

  private void readEntry(int id) {
    switch (type) {
      case BOOLEAN -> converter.addBoolean(id != 0);
      case INT32 -> converter.addInt(requireNonNull(dictionary).decodeToInt(id));
      case INT64 -> converter.addLong(requireNonNull(dictionary).decodeToLong(id));
      case FLOAT -> converter.addFloat(requireNonNull(dictionary).decodeToFloat(id));
      case DOUBLE -> converter.addDouble(requireNonNull(dictionary).decodeToDouble(id));
      default -> converter.addValueFromDictionary(id);
    }
  }

  private void readPlain() {
    switch (type) {
      case INT32 -> converter.addInt(bytes.getInt());
      case INT64 -> converter.addLong(bytes.getLong());
      case FLOAT -> converter.addFloat(bytes.getFloat());
      case DOUBLE -> converter.addDouble(bytes.getDouble());
      default -> {
        int length = bytes.getInt();
        int start = bytes.arrayOffset() + bytes.position();
        pass(length);
        ((BytesConverter) converter).add(bytes.array(), start, length);
      }
    }
  }

  /** Passes over some of the row group's rows. */
  private void jump(long count) throws IOException {
    long left = count;
    while (left > rows - used) {
      left -= rows - used;
      DataPage page = nextPage();
      rows = page.getValueCount();
      used = 0;
      if (left < rows) load(page);
      else {
        left -= rows;
        used = rows;
      }
    }
    int values = values(used, used + (int) left);
    used += (int) left;
    if (coded) nextId += values;
    else if (type != PrimitiveTypeName.BINARY)
      pass(
          values
              * (type == PrimitiveTypeName.INT32 || type == PrimitiveTypeName.FLOAT
                  ? Integer.BYTES
                  : Long.BYTES));
    else for (; values > 0; values--) pass(bytes.getInt());
  }

  /** How many of some rows of the page are not null. */
  private int values(int from, int to) {
    if (full) return to - from;
    int values = 0;
    for (int row = from; row < to; row++) values += defined[row];
    return values;
  }

  private void pass(int length) {
    if (length < 0) throw new ParquetDecodingException("a value has a negative length");
    bytes.position(bytes.position() + length);
  }

  private DataPage nextPage() throws IOException {
    DataPage page = requireNonNull(pages).readPage();
    if (page == null) throw new EOFException("a column has too few values");
    return page;
  }

  private void load(DataPage page) throws IOException {
    rows = page.getValueCount();
    used = 0;
    if (defined.length < rows) defined = new int[rows];
    boolean optional = column.getMaxDefinitionLevel() > 0;
    full = !optional;
    if (page instanceof DataPageV2 second) {
      if (optional) readRuns(buffer(second.getDefinitionLevels()));
      bytes = buffer(second.getData());
      startValues(second.getDataEncoding());
    } else {
      DataPageV1 first = (DataPageV1) page;
      bytes = buffer(first.getBytes());
      if (optional) readLevels(first.getDlEncoding());
      startValues(first.getValueEncoding());
    }
  }

  /** The oldest files pack the levels from the highest bit down, and without runs. */
  private void readLevels(Encoding encoding) {
    int length = encoding == Encoding.RLE ? bytes.getInt() : (rows + 7) / 8;
    ByteBuffer levels = bytes.slice(bytes.position(), length).order(ByteOrder.LITTLE_ENDIAN);
    pass(length);
    if (encoding == Encoding.RLE) readRuns(levels);
    else
      for (int row = 0; row < rows; row++)
        defined[row] = (levels.get(row / 8) >> (7 - row % 8)) & 1;
  }

  private void readRuns(ByteBuffer levels) {
    full = PackedRuns.areOnes(levels, rows);
    if (!full) PackedRuns.decode(levels, 1, defined, rows);
  }

  private void startValues(Encoding encoding) {
    boolean flags = type == PrimitiveTypeName.BOOLEAN;
    coded = flags || encoding.usesDictionary();
    if (!coded && encoding != Encoding.PLAIN)
      throw new ParquetDecodingException(
          "a page has the encoding " + encoding + ", which the footer does not list");
    if (!coded) return;
    int values = values(0, rows);
    if (ids.length < values) ids = new int[values];
    nextId = 0;
    if (values == 0) return;
    if (flags && encoding == Encoding.PLAIN) PackedRuns.unpack(bytes, 1, ids, 0, values);
    else if (flags)
      PackedRuns.decode(bytes.position(bytes.position() + Integer.BYTES), 1, ids, values);
    else PackedRuns.decode(bytes, bytes.get(), ids, values);
  }

  private static ByteBuffer buffer(BytesInput input) throws IOException {
    ByteBuffer bytes = input.toByteBuffer();
    return (bytes.hasArray() ? bytes : ByteBuffer.wrap(input.toByteArray()))
        .order(ByteOrder.LITTLE_ENDIAN);
  }
}
