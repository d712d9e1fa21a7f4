package dev.winnow.spark.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Failures;
import dev.winnow.spark.internal.table.AddedColumns;
import dev.winnow.spark.internal.table.CellPage;
import dev.winnow.spark.internal.table.Copier;
import dev.winnow.spark.internal.table.Format;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.RowSource;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Parquet or Arrow files as one table, with a partition for each stretch of a file. */
public final class TypedFiles extends FrameTable {
  /** Whole row groups or record batches of one file. */
  public interface FileSplit extends Serializable {
    InputFile file();

    /** About where in the file its bytes start. */
    long start();

    /** About where in the file its bytes end. */
    long end();

    /** 0 if the rows are not known before they are read. */
    default long rowCount() {
      return 0;
    }

    /** Rows of just the wanted columns, each valid until the next. */
    RowSource rows(int[] wanted, Configuration hadoop) throws IOException;

    /** As {@link Copier#write}. */
    void copy(AddedColumns added, OutputStream out, Configuration hadoop) throws IOException;
  }

  private final List<? extends FileSplit> splits;
  private final @Nullable Format copied;
  private final Map<String, String> notes;

  /** {@code copied} is the files' format; null if they differ too much to copy into one result. */
  public TypedFiles(
      Engine engine,
      StructType schema,
      List<? extends FileSplit> splits,
      @Nullable Format copied,
      Map<String, String> notes) {
    super(
        engine,
        schema,
        source(engine, splits),
        splits.stream().map(split -> split.file().name()).toList());
    this.splits = splits;
    // The new names of repeated columns are not in the files.
    this.copied = columns().names().equals(List.of(schema.fieldNames())) ? copied : null;
    this.notes = notes;
  }

  @Override
  protected long expectedRows() {
    return splits.stream().mapToLong(FileSplit::rowCount).sum();
  }

  private static Function<int[], JavaRDD<RowSource>> source(
      Engine engine, List<? extends FileSplit> splits) {
    List<List<String>> hosts = new ArrayList<>();
    for (FileSplit split : splits)
      hosts.add(split.file().hosts(split.start(), split.end(), engine.hadoop()));
    Broadcast<SerializableConfiguration> hadoop = engine.sharedHadoop();
    return wanted ->
        engine.tasksOn(hosts).map(index -> rows(splits.get(index), wanted, hadoop.value().value()));
  }

  /** Opens the file when its first row is wanted. */
  private static RowSource rows(FileSplit split, int[] wanted, Configuration hadoop) {
    return new RowSource() {
      private @Nullable RowSource rows;

      private RowSource opened() throws IOException {
        if (rows != null) return rows;
        split.file().requireUnchanged(hadoop);
        rows = split.rows(wanted, hadoop);
        return rows;
      }

      @Override
      public @Nullable InternalRow next() throws IOException {
        try {
          return opened().next();
        } catch (IOException | RuntimeException e) {
          throw unreadable(split.file(), e);
        }
      }

      @Override
      public boolean isPaged(int place) {
        return requireNonNull(rows).isPaged(place);
      }

      @Override
      public CellPage page(int place) {
        try {
          return requireNonNull(rows).page(place);
        } catch (RuntimeException e) {
          throw Uncheck.get(() -> unreadable(split.file(), e));
        }
      }

      @Override
      public boolean jump(long count) throws IOException {
        try {
          return opened().jump(count);
        } catch (IOException | RuntimeException e) {
          throw unreadable(split.file(), e);
        }
      }
    };
  }

  /** The footer of a Parquet or Arrow file, both of which end in its size and a magic word. */
  public static byte[] footer(FSDataInputStream in, long length, String magic, String format)
      throws IOException {
    byte[] tail = new byte[Integer.BYTES + magic.length()];
    in.readFully(length - tail.length, tail);
    int size = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (!new String(tail, ISO_8859_1).endsWith(magic) || size <= 0 || size > length)
      throw new EOFException("the " + format + " file has no footer");
    byte[] bytes = new byte[size];
    in.readFully(length - tail.length - size, bytes);
    return bytes;
  }

  /** The error for what a decoder threw, unless the file's store is at fault. */
  public static InvalidInputException unreadable(InputFile file, Exception thrown)
      throws IOException {
    StoreStream.rethrowFailure(thrown);
    if (thrown instanceof InvalidInputException invalid) return invalid;
    return new InvalidInputException(
        Wording.format(
            "%s cannot be read (%s). Check that it is whole. If other programs read it, write it"
                + " again with their default encodings, in batches under 4 GiB.",
            file.name(), Failures.rootMessage(thrown)),
        thrown);
  }

  @Override
  protected Optional<Copier> copier(Format format) {
    if (format != copied) return Optional.empty();
    List<? extends FileSplit> parts = splits;
    return Optional.of(
        (partition, added, out, hadoop) -> {
          parts.get(partition).file().requireUnchanged(hadoop);
          parts.get(partition).copy(added, out, hadoop);
          added.requireUsedUp();
        });
  }

  @Override
  public Map<String, String> notes() {
    return notes;
  }
}
