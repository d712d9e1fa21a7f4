package dev.winnow.spark.internal.io.arrow;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.InputFiles;
import dev.winnow.spark.internal.io.ReadOptions;
import dev.winnow.spark.internal.io.TypedFiles;
import dev.winnow.spark.internal.table.Format;
import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.apache.arrow.vector.ipc.message.ArrowBlock;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Arrow IPC files (Feather version 2) and streams, divided among tasks by record batch. */
public final class ArrowInput {
  /** {@code dictionaries} is a digest of the messages that hold them. */
  private record ArrowHead(ArrowIndex index, StructType schema, String dictionaries) {
    List<String> columns() {
      return Stream.of(schema.fields())
          .map(field -> field.name() + " (" + field.dataType().catalogString() + ")")
          .toList();
    }

    /** One file can hold only one version of each dictionary. */
    boolean joins(ArrowHead other) {
      return !index.replaces()
          && index.schema().getFields().equals(other.index.schema().getFields())
          && dictionaries.equals(other.dictionaries);
    }
  }

  private ArrowInput() {}

  public static Table read(Engine engine, InputFiles input, ReadOptions options) {
    List<InputFile> files = input.files();
    Configuration hadoop = engine.hadoop();
    List<ArrowHead> heads = input.heads(file -> head(file, hadoop));
    input.requireSameColumns(heads.stream().map(ArrowHead::columns).toList(), name -> name);
    long splitBytes = engine.taskSize("splitBytes", input.bytes(), 8 << 20, 128 << 20);
    List<ArrowSplit> splits = new ArrayList<>();
    for (int f = 0; f < files.size(); f++) {
      splits.addAll(splits(files.get(f), heads.get(f).index, splitBytes));
      if (heads.get(f).index.unmarked())
        engine.warn(
            "An Arrow stream has no end marker, so Winnow cannot tell whether it is whole. Check"
                + " the number of rows.");
    }
    ArrowHead first = heads.get(0);
    Format copied = heads.stream().allMatch(head -> head.joins(first)) ? Format.ARROW : null;
    engine.note(
        input.describe() + ": Arrow, " + Wording.count(first.schema.size(), "column") + ".");
    return new TypedFiles(
        engine, first.schema, splits, copied, ArrowNotes.of(first.index.schema()));
  }

  private static ArrowHead head(InputFile file, Configuration hadoop) throws IOException {
    ArrowIndex index;
    try {
      index = ArrowIndex.of(file, hadoop);
    } catch (IllegalArgumentException e) {
      if (!String.valueOf(e.getMessage()).contains("decimal")) throw e;
      throw lacking(file, "a decimal32 or decimal64 column");
    }
    for (Field field : index.schema().getFields()) requireKnown(file, field.getName(), field);
    try (ArrowBatches reader = new ArrowBatches(file, index.schema(), List.of(), hadoop)) {
      StructField[] fields =
          reader.getVectorSchemaRoot().getFieldVectors().stream()
              .map(vector -> Table.field(vector.getName(), ArrowCells.of(vector, reader).type()))
              .toArray(StructField[]::new);
      return new ArrowHead(
          index, new StructType(fields), digest(file, index.dictionaries(), hadoop));
    }
  }

  private static InvalidInputException lacking(InputFile file, String what) {
    return Checks.invalid(
        "%s has %s, which Arrow for Java lacks. Cast it to decimal128, or leave it out.",
        file.name(), what);
  }

  private static void requireKnown(InputFile file, String column, Field field) {
    if (field.getType() instanceof ArrowType.Int whole && whole.getBitWidth() > Long.SIZE)
      throw lacking(file, "128-bit integers in its column " + column);
    for (Field child : field.getChildren()) requireKnown(file, column, child);
  }

  private static String digest(InputFile file, List<ArrowBlock> blocks, Configuration hadoop)
      throws IOException {
    MessageDigest digest = DigestUtils.getSha256Digest();
    try (FSDataInputStream in = file.open(hadoop)) {
      for (ArrowBlock block : blocks) {
        in.seek(block.getOffset());
        BoundedInputStream.Builder message = BoundedInputStream.builder().setInputStream(in);
        DigestUtils.updateDigest(digest, message.setMaxCount(ArrowIndex.length(block)).get());
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static List<ArrowSplit> splits(InputFile file, ArrowIndex index, long splitBytes) {
    String schema = ArrowNotes.encode(index.schema());
    List<ArrowBlock> batches = index.batches();
    if (index.replaces() || batches.isEmpty()) {
      List<Long> all = offsets(index, batches).sorted().toList();
      return List.of(new ArrowSplit(file, schema, all, 0, file.length()));
    }
    List<ArrowSplit> splits = new ArrayList<>();
    for (int from = 0, to = 0; from < batches.size(); from = to) {
      long bytes = 0;
      while (to < batches.size() && bytes < splitBytes) bytes += batches.get(to++).getBodyLength();
      long start = batches.get(from).getOffset();
      List<Long> offsets = offsets(index, batches.subList(from, to)).toList();
      splits.add(new ArrowSplit(file, schema, offsets, start, start + bytes));
    }
    return splits;
  }

  /** The offsets of every dictionary, and then of the batches. */
  private static Stream<Long> offsets(ArrowIndex index, List<ArrowBlock> batches) {
    return Stream.concat(index.dictionaries().stream(), batches.stream())
        .map(ArrowBlock::getOffset);
  }
}
