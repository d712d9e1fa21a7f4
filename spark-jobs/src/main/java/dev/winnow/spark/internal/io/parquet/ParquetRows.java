package dev.winnow.spark.internal.io.parquet;

import static java.util.Objects.requireNonNull;

import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.Storage;
import dev.winnow.spark.internal.table.CellPage;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.RowSource;
import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ColumnPath;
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
  private static final int LOCAL_READ = 1 << 14;

  /** An object store is slow to go from one column to another. */
  private static final int REMOTE_READ = 1 << 22;

  private final ParquetFileReader reader;
  private final ChunkPages.PageSource source;

  /** By place in the row, and then by row group. */
  private final List<List<ColumnChunkMetaData>> chunks;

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

  /** The rows of the split up to the end of the present group, and how many of them are to come. */
  private long groupEnd;

  private long left;

  ParquetRows(ParquetSplit split, int[] wanted, Configuration hadoop) throws IOException {
    reader = Table.closeWithTask(open(split.file(), hadoop));
    CodecFactory codecs = new CodecFactory(hadoop, 0);
    Table.closeWithTask((AutoCloseable) codecs::release);
    source =
        new ChunkPages.PageSource(
            Table.closeWithTask(split.file().open(hadoop)),
            Storage.local(split.file().path()).isPresent() ? LOCAL_READ : REMOTE_READ,
            codecs);
    group = split.fromGroup();
    endGroup = split.toGroup();
    MessageType whole = reader.getFileMetaData().getSchema();
    int width = whole.getFieldCount();
    List<Type> fields =
        Arrays.stream(wanted).filter(c -> c < width).mapToObj(whole::getType).toList();
    MessageType stored = new MessageType(whole.getName(), fields);

    ParquetValues values =
        new ParquetValues(reader.getFileMetaData().getKeyValueMetaData(), split.reading());
    List<ParquetCells> cells = ParquetCells.ofFields(stored, values);
    StructType schema = ParquetCells.schema(stored, cells);
    int read = cells.size();
    for (int c = read; c < wanted.length; c++) schema = schema.add("", DataTypes.StringType);
    row = new SpecificInternalRow(schema);
    for (int c = read; c < wanted.length; c++)
      row.update(c, UTF8String.fromString(split.folders().value(wanted[c] - width)));

    Map<ColumnPath, List<ColumnChunkMetaData>> byColumn =
        reader.getRowGroups().stream()
            .flatMap(own -> own.getColumns().stream())
            .collect(Collectors.groupingBy(ColumnChunkMetaData::getPath));
    chunks =
        fields.stream()
            .map(field -> byColumn.getOrDefault(ColumnPath.get(field.getName()), List.of()))
            .toList();
    flat = new FlatColumn[wanted.length];
    for (int c = 0; c < read; c++) {
      if (FlatColumn.takes(fields.get(c), cells.get(c).type(), chunks.get(c)))
        flat[c] = new FlatColumn(fields.get(c));
    }
    int[] others = IntStream.range(0, read).filter(c -> flat[c] == null).toArray();
    MessageType rest =
        new MessageType(whole.getName(), Arrays.stream(others).mapToObj(fields::get).toList());
    reader.setRequestedSchema(rest);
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
      while (group < endGroup && ahead >= rowsIn(group)) {
        ahead -= rowsIn(group);
        groupEnd += rowsIn(group++);
      }
      if (ahead == 0) return true;
      if (group == endGroup) throw RowBlock.changed();
      startGroup();
    }
    left -= ahead;

    for (; records != null && ahead > 0; ahead--) records.read();
    return true;
  }

  @Override
  public boolean isPaged(int place) {
    return flat[place] != null;
  }

  @Override
  public CellPage page(int place) {
    return Uncheck.get(() -> requireNonNull(flat[place]).pageOf(groupEnd - left - 1));
  }

  private long rowsIn(int number) {
    return reader.getRowGroups().get(number).getRowCount();
  }

  private void startGroup() throws IOException {
    left = rowsIn(group++);
    groupEnd += left;
    // So that the pages of two row groups are not held at once.
    records = null;
    for (int c = 0; c < flat.length; c++) {
      FlatColumn column = flat[c];
      if (column != null) column.start(source, chunks.get(c).get(group - 1), groupEnd - left);
    }
    if (left > 0 && !nested.getLeaves().isEmpty())
      records = nested.getRecordReader(reader.readRowGroup(group - 1), this);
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
