package dev.winnow.spark.internal.io.text;

import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.InputFiles;
import dev.winnow.spark.internal.io.ReadOptions;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Text files as one table of text cells. Plain and bgzip files are divided among tasks. */
public final class TextTable extends Table {
  /**
   * {@code copy} names the {@link UnpackedCopy} in which the ends lie; null if they lie in the
   * file.
   */
  private record TextSplit(
      int file, long start, long end, List<String> hosts, @Nullable String copy)
      implements Serializable {}

  private final List<TextFile> files;
  private final List<TextSplit> splits = new ArrayList<>();
  private final BitSet plain = new BitSet();

  private TextTable(Engine engine, List<TextFile> files) {
    super(
        engine,
        new Columns(files.get(0).layout.names(), files.get(0).layout.isNumbered()),
        c -> field("", DataTypes.StringType));
    this.files = files;
    long[] copied = lengthsOfCopies();
    long total =
        Arrays.stream(copied).sum()
            + files.stream()
                .mapToLong(file -> file.file.length() * Math.max(1, file.density()))
                .sum();
    // Four parts for each core, since the last to be written are joined while nothing else runs.
    long splitBytes = engine.taskSize("splitBytes", total / 2, 8 << 20, 128 << 20);
    for (int f = 0; f < files.size(); f++) {
      if (copied[f] >= 2 * splitBytes) {
        divideCopy(f, copied[f] / splitBytes, splitBytes);
        continue;
      }
      long length = files.get(f).file.length();
      int density = files.get(f).density();
      long step = density == 0 ? length : Math.max(1, splitBytes / density);
      for (long start = 0; start < length; start += step)
        addSplit(f, start, Math.min(length, start + step));
    }
  }

  /**
   * About how long each file's unpacked copy is; 0 where it gets none. Copies are made on one
   * machine, if the files are fewer than the cores and the scratch disk has ample room.
   */
  private long[] lengthsOfCopies() {
    long[] lengths = new long[files.size()];
    if (!engine.context().isLocal() || files.size() >= engine.context().defaultParallelism())
      return lengths;
    for (int f = 0; f < lengths.length; f++) {
      TextFile text = files.get(f);
      if (text.isOneStream()) lengths[f] = Uncheck.get(() -> text.unpackedLength(engine.hadoop()));
    }
    long room =
        Math.min(999_999_999, UnpackedCopy.folder().toFile().getUsableSpace() / 4 / 1024 + 1);
    return Arrays.stream(lengths).sum() / 1024 <= engine.tuning("unpackedKilobytes", room)
        ? lengths
        : new long[lengths.length];
  }

  /** The last split takes all that remains. */
  private void divideCopy(int file, long count, long splitBytes) {
    Configuration hadoop = engine.hadoop();
    String copy = UnpackedCopy.start(engine, () -> files.get(file).unpacked(hadoop));
    for (long s = 0; s < count; s++)
      splits.add(
          new TextSplit(
              file,
              s * splitBytes,
              s + 1 == count ? Long.MAX_VALUE : (s + 1) * splitBytes,
              List.of(),
              copy));
  }

  private void addSplit(int file, long start, long end) {
    splits.add(
        new TextSplit(
            file, start, end, files.get(file).file.hosts(start, end, engine.hadoop()), null));
  }

  public static Table read(Engine engine, InputFiles input, ReadOptions options) {
    Configuration hadoop = engine.hadoop();
    return of(engine, input, input.heads(file -> TextFile.of(file, options, hadoop)));
  }

  /** Reads a sheet of each workbook as if it were text. */
  public static Table readWorkbooks(Engine engine, InputFiles input, ReadOptions options) {
    Configuration hadoop = engine.hadoop();
    return of(engine, input, input.headsInTurn(file -> Workbook.read(file, options, hadoop)));
  }

  private static Table of(Engine engine, InputFiles input, List<TextFile> files) {
    input.requireSameColumns(
        files.stream().map(file -> file.layout.names()).toList(), Columns::fold);
    engine.note(input.describe() + ": " + files.get(0).describe() + ".");
    files.stream().flatMap(file -> file.layout.warnings().stream()).limit(2).forEach(engine::warn);
    return new TextTable(engine, files);
  }

  @Override
  public JavaRDD<Rows> open(int[] wanted) {
    List<TextFile> texts = files;
    BitSet trusted = (BitSet) plain.clone();
    List<TextSplit> parts = List.copyOf(splits);
    List<String> names = List.copyOf(columns().names());
    Broadcast<SerializableConfiguration> hadoop = engine.sharedHadoop();
    return engine
        .tasksOn(parts.stream().map(TextSplit::hosts).toList())
        .map(
            index -> {
              TextSplit split = parts.get(index);
              TextFile text = texts.get(split.file);
              Configuration settings = hadoop.value().value();
              text.file.requireUnchanged(settings);
              return closeWithTask(
                  split.copy == null
                      ? text.rows(split.start, split.end, trusted.get(index), names, settings)
                      : text.rowsOfCopy(
                          split.copy, split.start, split.end, trusted.get(index), names, settings));
            });
  }

  /** The driver has read the heads before, and needs no job for them. */
  @Override
  protected List<String[]> firstRows(int[] wanted, int count) {
    List<String[]> head = new ArrayList<>();
    for (int f = 0; f < files.size() && head.size() < count; f++) {
      TextFile text = files.get(f);
      try (TextRows rows =
          text.rows(0, text.file.length(), false, columns().names(), engine.hadoop())) {
        for (String[] cells; head.size() < count && (cells = nextCells(rows, wanted)) != null; )
          head.add(cells);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return head;
  }

  @Override
  public String origin(int partition) {
    return files.get(splits.get(partition).file).name();
  }

  @Override
  protected String unit(int partition) {
    return files.get(0).sheet == null ? "line" : "row";
  }

  @Override
  protected void foundPlain(int partition) {
    plain.set(partition);
  }

  /** Files of one table are written alike, so none is divided once one could not be. */
  @Override
  protected boolean stopSplitting(int partition) {
    if (splits.size() == files.size()) return false;
    engine.note(
        origin(partition)
            + " has line breaks in cells or mixed compression, so each file is read by one task.");
    splits.clear();
    for (int f = 0; f < files.size(); f++) addSplit(f, 0, files.get(f).file.length());
    return true;
  }

  @Override
  public List<String> preamble() {
    return files.get(0).layout.preamble();
  }
}
