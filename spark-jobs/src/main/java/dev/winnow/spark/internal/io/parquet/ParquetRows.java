package dev.winnow.spark.internal.io.parquet;

import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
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
final class ParquetRows extends RecordMaterializer<InternalRow> implements Pull<InternalRow> {
  private final ParquetFileReader reader;
  private final MessageColumnIO columns;
  private final InternalRow row;
  private final GroupConverter root;
  private final int endGroup;
  private @Nullable RecordReader<InternalRow> records;
  private int group;
  private long left;

  ParquetRows(ParquetSplit split, int[] wanted, Configuration hadoop) throws IOException {
    reader = Table.closeWithTask(open(split.file(), hadoop));
    MessageType whole = reader.getFileMetaData().getSchema();
    int width = whole.getFieldCount();
    List<Type> fields =
        Arrays.stream(wanted).filter(c -> c < width).mapToObj(whole::getType).toList();
    MessageType stored = new MessageType(whole.getName(), fields);
    reader.setRequestedSchema(stored);
    columns = new ColumnIOFactory(reader.getFileMetaData().getCreatedBy()).getColumnIO(stored);
    ParquetValues values =
        new ParquetValues(reader.getFileMetaData().getKeyValueMetaData(), split.reading());
    List<ParquetCells> cells = ParquetCells.ofFields(stored, values);
    StructType schema = ParquetCells.schema(stored, cells);
    int read = cells.size();
    for (int c = read; c < wanted.length; c++) schema = schema.add("", DataTypes.StringType);
    row = new SpecificInternalRow(schema);
    for (int c = read; c < wanted.length; c++)
      row.update(c, UTF8String.fromString(split.folders().value(wanted[c] - width)));
    Runnable clear =
        () -> {
          for (int c = 0; c < read; c++) row.setNullAt(c);
        };
    root = ParquetCells.fields(stored, cells, c -> new RowSlot(row, c), clear, () -> {});
    group = split.fromGroup();
    endGroup = split.toGroup();
  }

  private record RowSlot(InternalRow row, int column) implements ParquetCells.Slot {
    @Override
    public void set(Object value) {
      row.update(column, value);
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
      left = reader.getRowGroups().get(group++).getRowCount();
      // So that the pages of two row groups are not held at once.
      records = null;
      if (left > 0 && !columns.getLeaves().isEmpty())
        records = columns.getRecordReader(reader.readRowGroup(group - 1), this);
    }
    left--;
    return records == null ? row : records.read();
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
