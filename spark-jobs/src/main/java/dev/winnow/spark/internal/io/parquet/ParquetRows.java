package dev.winnow.spark.internal.io.parquet;

import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.RowSource;
import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecificInternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Decodes some columns of a split's row groups into one row, which it uses again and again. */
final class ParquetRows extends RecordMaterializer<InternalRow> implements RowSource {
  private final ParquetFileReader reader;
  private final InternalRow row;

  /**
   * By place in the row; null for a cell that is not decoded so. These are read only when they are
   * wanted.
   */
  private final @Nullable FlatColumn[] flat;

  /** The other columns, which the library assembles. */
  private final MessageColumnIO nested;

  private final GroupConverter root;
  private final int endGroup;
  private @Nullable RecordReader<InternalRow> records;
  private int group;
  private long size;
  private long left;

  ParquetRows(ParquetSplit split, int[] wanted, Configuration hadoop) throws IOException {
    reader = Table.closeWithTask(open(split.file(), hadoop));
    group = split.fromGroup();
    endGroup = split.toGroup();
    MessageType whole = reader.getFileMetaData().getSchema();
    int width = whole.getFieldCount();
    List<Type> fields =
        Arrays.stream(wanted).filter(c -> c < width).mapToObj(whole::getType).toList();
    MessageType stored = new MessageType(whole.getName(), fields);
    reader.setRequestedSchema(stored);
    ParquetValues values =
        new ParquetValues(reader.getFileMetaData().getKeyValueMetaData(), split.reading());
    List<ParquetCells> cells = ParquetCells.ofFields(stored, values);
    StructType schema = ParquetCells.schema(stored, cells);
    int read = cells.size();
    for (int c = read; c < wanted.length; c++) schema = schema.add("", DataTypes.StringType);
    row = new SpecificInternalRow(schema);
    for (int c = read; c < wanted.length; c++)
      row.update(c, UTF8String.fromString(split.folders().value(wanted[c] - width)));

    List<BlockMetaData> groups = reader.getRowGroups().subList(group, endGroup);
    int[] others =
        IntStream.range(0, read).filter(c -> !FlatColumn.takes(fields.get(c), groups)).toArray();
    flat = new FlatColumn[wanted.length];
    for (int c = 0; c < read; c++) {
      int place = c;
      if (!ArrayUtils.contains(others, c))
        flat[c] =
            new FlatColumn(
                stored.getColumnDescription(new String[] {stored.getFieldName(c)}),
                cells.get(c).converter().apply(new RowSlot(row, c)).asPrimitiveConverter(),
                () -> row.setNullAt(place));
    }
    MessageType rest =
        new MessageType(whole.getName(), Arrays.stream(others).mapToObj(fields::get).toList());
    nested = new ColumnIOFactory(reader.getFileMetaData().getCreatedBy()).getColumnIO(rest);
    Runnable clear =
        () -> {
          for (int c : others) row.setNullAt(c);
        };
    root =
        ParquetCells.fields(
            rest,
            Arrays.stream(others).mapToObj(cells::get).toList(),
            c -> new RowSlot(row, others[c]),
            clear,
            () -> {});
  }

  private record RowSlot(InternalRow row, int column) implements ParquetCells.Slot {
    @Override
    public void set(Object value) {
      row.update(column, value);
    }

    @Override
    public void setBoolean(boolean value) {
      row.setBoolean(column, value);
    }

    @Override
    public void setInt(int value) {
      row.setInt(column, value);
    }

    @Override
    public void setLong(long value) {
      row.setLong(column, value);
    }

    @Override
    public void setDouble(double value) {
      row.setDouble(column, value);
    }
  }

  /** Opens by stream, since Hadoop's checksum files fail where a name has a colon. */
  static ParquetFileReader open(InputFile file, Configuration hadoop) throws IOException {
    return ParquetFileReader.open(
        new org.apache.parquet.io.InputFile() {
          @Override
          public long getLength() {
            return file.length();
          }

          @Override
          public SeekableInputStream newStream() throws IOException {
            FSDataInputStream in = file.open(hadoop);
            return new DelegatingSeekableInputStream(in) {
              @Override
              public long getPos() throws IOException {
                return in.getPos();
              }

              @Override
              public void seek(long position) throws IOException {
                in.seek(position);
              }
            };
          }

          @Override
          public String toString() {
            return file.name();
          }
        },
        HadoopReadOptions.builder(hadoop).usePageChecksumVerification(true).build());
  }

  @Override
  public @Nullable InternalRow next() throws IOException {
    while (left == 0) {
      if (group == endGroup) return null;
      startGroup();
    }
    left--;

    return records == null ? row : records.read();
  }

  @Override
  public boolean jump(long rows) throws IOException {
    long ahead = rows;
    if (ahead > left) {
      ahead -= left;
      left = 0;
      while (group < endGroup && ahead >= rowsIn(group)) ahead -= rowsIn(group++);
      if (ahead == 0) return true;
      if (group == endGroup) throw RowBlock.changed();
      startGroup();
    }
    left -= ahead;

    for (; records != null && ahead > 0; ahead--) records.read();
    return true;
  }

  @Override
  public void load(int place) {
    FlatColumn column = flat[place];
    try {
      if (column != null) column.read(size - left - 1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private long rowsIn(int number) {
    return reader.getRowGroups().get(number).getRowCount();
  }

  private void startGroup() throws IOException {
    size = rowsIn(group++);
    left = size;
    // So that the pages of two row groups are not held at once.
    records = null;
    List<FlatColumn> columns = Stream.of(flat).filter(Objects::nonNull).toList();
    for (FlatColumn column : columns) column.start(null);
    if (left == 0 || (columns.isEmpty() && nested.getLeaves().isEmpty())) return;
    PageReadStore pages = reader.readRowGroup(group - 1);
    for (FlatColumn column : columns) column.start(pages);
    if (!nested.getLeaves().isEmpty()) records = nested.getRecordReader(pages, this);
  }

  @Override
  public InternalRow getCurrentRecord() {
    return row;
  }

  @Override
  public GroupConverter getRootConverter() {
    return root;
  }
}
