package dev.winnow.spark.io.internal.arrow;

import dev.winnow.core.internal.Names;
import dev.winnow.spark.internal.Engine;
import dev.winnow.spark.internal.Pull;
import dev.winnow.spark.io.internal.FrameTable;
import dev.winnow.spark.io.internal.Input;
import dev.winnow.spark.io.internal.InputFile;
import dev.winnow.spark.io.internal.RowProblem;
import dev.winnow.spark.io.internal.Table;
import java.io.EOFException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.message.ArrowBlock;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Arrow IPC files (Feather version 2), divided among tasks by record batch, and IPC streams. */
public final class ArrowInput {
  private static final long MAX_BATCH_BYTES = 4L << 30;

  /** The record batches {@code from} to {@code to} of a file, or all of a stream. */
  private record Split(InputFile file, int from, int to) implements Serializable {}

  private record Head(StructType schema, List<Long> batchBytes) {}

  private ArrowInput() {}

  public static Table read(Engine engine, List<InputFile> files) {
    Configuration local = engine.hadoop();
    List<Head> heads = Input.heads(files, file -> head(file, local));
    Input.requireSameColumns(
        files,
        heads.stream()
            .map(
                head ->
                    Arrays.stream(head.schema.fields())
                        .map(f -> f.name() + " (" + f.dataType().simpleString() + ")")
                        .toList())
            .toList(),
        name -> name);
    long splitBytes =
        engine.taskSize(
            "splitBytes", files.stream().mapToLong(InputFile::length).sum(), 8 << 20, 128 << 20);
    List<Split> splits = new ArrayList<>();
    for (int f = 0; f < files.size(); f++) {
      List<Long> batches = heads.get(f).batchBytes;
      int from = 0;
      do {
        int to = from;
        for (long bytes = 0; to < batches.size() && bytes < splitBytes; to++)
          bytes += batches.get(to);
        splits.add(new Split(files.get(f), from, to));
        from = to;
      } while (from < batches.size());
    }
    StructType schema = heads.get(0).schema;
    engine.note(Input.describe(files) + ": Arrow, " + Names.count(schema.size(), "column") + ".");
    Broadcast<SerializableConfiguration> hadoop = engine.sharedHadoop();
    return new FrameTable(
        engine,
        schema,
        wanted ->
            engine
                .tasks(splits.size())
                .flatMap(index -> rows(splits.get(index), wanted, hadoop.value().value())),
        splits.stream().map(split -> split.file.name()).toList());
  }

  private static Head head(InputFile file, Configuration hadoop) throws IOException {
    try (BufferAllocator allocator = new RootAllocator(MAX_BATCH_BYTES);
        ArrowReader reader = open(file, allocator, hadoop)) {
      StructField[] fields =
          reader.getVectorSchemaRoot().getFieldVectors().stream()
              .map(vector -> Table.field(vector.getName(), ArrowCells.of(vector, reader).type()))
              .toArray(StructField[]::new);
      List<ArrowBlock> blocks =
          reader instanceof ArrowFileReader indexed ? indexed.getRecordBlocks() : List.of();
      return new Head(
          new StructType(fields), blocks.stream().map(ArrowBlock::getBodyLength).toList());
    }
  }

  private static ArrowReader open(InputFile file, BufferAllocator allocator, Configuration hadoop)
      throws IOException {
    FSDataInputStream in = file.open(hadoop);
    boolean indexed = in.read() == 'A';
    in.seek(0);
    if (indexed)
      return new ArrowFileReader(
          new HadoopChannel(in, file.length()), allocator, CommonsCompressionFactory.INSTANCE);
    byte[] last = new byte[8];
    in.readFully(file.length() - last.length, last);
    if (!HexFormat.of().formatHex(last).equals("ffffffff00000000")) {
      in.close();
      throw new EOFException("the Arrow stream lacks its end marker");
    }
    return new ArrowStreamReader(in, allocator, CommonsCompressionFactory.INSTANCE);
  }

  private static Iterator<InternalRow> rows(Split split, int[] wanted, Configuration hadoop)
      throws IOException {
    split.file.requireUnchanged(hadoop);
    // The task closes these in the reverse order.
    BufferAllocator allocator = Table.closeWithTask(new RootAllocator(MAX_BATCH_BYTES));
    ArrowReader reader = Table.closeWithTask(open(split.file, allocator, hadoop));
    VectorSchemaRoot root = reader.getVectorSchemaRoot();
    return Pull.iterator(
        new Pull<>() {
          private final ArrowCells[] columns = new ArrowCells[wanted.length];
          private int batch = split.from;
          private int row;
          private int size;

          @Override
          public @Nullable InternalRow next() {
            try {
              while (row == size) {
                if (!load()) return null;
              }
              Object[] cells = new Object[columns.length];
              for (int c = 0; c < cells.length; c++) cells[c] = columns[c].get(row);
              row++;
              return new GenericInternalRow(cells);
            } catch (IOException | RuntimeException e) {
              throw new RowProblem(
                  "the Arrow data after this row cannot be read ("
                      + e.getMessage()
                      + "). Write the file again, in record batches under 4 GiB.");
            }
          }

          private boolean load() throws IOException {
            boolean loaded =
                reader instanceof ArrowFileReader indexed
                    ? batch < split.to
                        && indexed.loadRecordBatch(indexed.getRecordBlocks().get(batch++))
                    : reader.loadNextBatch();
            if (!loaded) return false;
            List<FieldVector> vectors = root.getFieldVectors();
            Arrays.setAll(columns, c -> ArrowCells.of(vectors.get(wanted[c]), reader));
            row = 0;
            size = root.getRowCount();
            return true;
          }
        });
  }
}
