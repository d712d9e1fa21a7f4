package dev.winnow.spark.internal.io.parquet;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.arrow.ArrowNotes;
import dev.winnow.spark.internal.table.AddedColumns;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.TypeDefinedOrder;
import org.apache.parquet.format.Util;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Adds columns to row groups of a Parquet file. The input's columns are copied as the bytes that
 * they are, which is several times as fast as decoding and encoding them.
 *
 * <p>The footer is edited as it is stored. The writer of parquet-java 1.13 would lose the type of a
 * null column, and the dictionaries of Polars and DuckDB (parquet-java pull request 3012).
 */
final class ParquetAppender {
  private static final String SPARK_SCHEMA = "org.apache.spark.sql.parquet.row.metadata";

  /** Descriptions of the old columns, which would hide the new ones. */
  private static final Set<String> OUTDATED =
      Set.of("parquet.avro.schema", "avro.schema", "iceberg.schema");

  private final FileMetaData footer;
  private final FSDataOutputStream out;
  private final ChunkCopier copier;
  private final List<RowGroup> groups = new ArrayList<>();
  private final List<ColumnChunk> sources = new ArrayList<>();
  private final List<ColumnChunk> copies = new ArrayList<>();
  private final List<ParquetChunk> finished = new ArrayList<>();

  private ParquetAppender(InputFile file, FSDataInputStream in, OutputStream target)
      throws IOException {
    footer = ParquetFooter.read(in, file.length());
    out = new FSDataOutputStream(new BufferedOutputStream(target, 1 << 18), null);
    copier = new ChunkCopier(file, in, out);
    forgetUnknownOrders();
    out.write(ParquetFooter.MAGIC.getBytes(US_ASCII));
  }

  static void append(ParquetSplit split, AddedColumns added, OutputStream out, Configuration hadoop)
      throws IOException {
    try (FSDataInputStream in = split.file().open(hadoop)) {
      ParquetAppender appender = new ParquetAppender(split.file(), in, out);
      List<StructField> fields =
          Stream.concat(split.folders().fields().stream(), added.fields().stream()).toList();
      for (RowGroup group :
          appender.footer.row_groups.subList(split.fromGroup(), split.toGroup())) {
        if (group.num_rows > 0) appender.add(appender.copy(group), split.folders(), added);
      }
      Map<String, String> notes = ArrowNotes.extend(ParquetFooter.notes(appender.footer), fields);
      notes.keySet().removeAll(OUTDATED);
      notes.computeIfPresent(SPARK_SCHEMA, (key, schema) -> extendSparkSchema(schema, fields));
      appender.end(fields, notes);
    }
  }

  /** Copies a whole file with more notes in its footer, for which Spark's writer has no option. */
  static void annotate(Path path, Map<String, String> more, OutputStream out, Configuration hadoop)
      throws IOException {
    InputFile file = InputFile.of(path, hadoop);
    try (FSDataInputStream in = file.open(hadoop)) {
      ParquetAppender appender = new ParquetAppender(file, in, out);
      for (RowGroup group : appender.footer.row_groups) appender.copy(group);
      Map<String, String> notes = ParquetFooter.notes(appender.footer);
      notes.putAll(more);
      appender.end(List.of(), notes);
    }
  }

  /** An order that this library does not know cannot be written, nor the bounds that are in it. */
  private void forgetUnknownOrders() {
    for (int c = 0; c < footer.getColumn_ordersSize(); c++) {
      if (footer.column_orders.get(c).isSet()) continue;
      footer.column_orders.set(c, typeOrder());
      for (RowGroup group : footer.row_groups) {
        group.columns.get(c).meta_data.unsetStatistics();
        group.columns.get(c).setColumn_index_offset(0);
      }
    }
  }

  private static ColumnOrder typeOrder() {
    return ColumnOrder.TYPE_ORDER(new TypeDefinedOrder());
  }

  private RowGroup copy(RowGroup source) throws IOException {
    RowGroup group =
        new RowGroup(new ArrayList<>(), 0, source.num_rows)
            .setFile_offset(out.getPos())
            .setSorting_columns(source.sorting_columns);
    for (ColumnChunk chunk : source.columns) group.addToColumns(copier.copy(chunk));
    sources.addAll(source.columns);
    copies.addAll(group.columns);
    groups.add(group);
    return group;
  }

  private void add(RowGroup group, FolderColumns folders, AddedColumns added) throws IOException {
    for (int c = 0; c < folders.names().size(); c++)
      add(group, writer(folders.fields().get(c)).constant(folders.value(c), group.num_rows));
    List<double[][]> pages = new ArrayList<>();
    for (long left = group.num_rows; left > 0; left -= ChunkWriter.PAGE_ROWS)
      pages.add(added.take((int) Math.min(left, ChunkWriter.PAGE_ROWS)));
    for (int c = 0; c < added.fields().size(); c++) {
      int column = c;
      List<double[]> values = pages.stream().map(page -> page[column]).toList();
      add(group, writer(added.fields().get(c)).numbers(values));
    }
  }

  private ChunkWriter writer(StructField field) throws IOException {
    return new ChunkWriter(out, ChunkWriter.column(field));
  }

  private void add(RowGroup group, ParquetChunk chunk) {
    group.addToColumns(chunk.entry());
    finished.add(chunk);
  }

  private void end(List<StructField> added, Map<String, String> notes) throws IOException {
    for (int c = 0; c < copies.size(); c++)
      finished.add(copier.finish(sources.get(c), copies.get(c)));
    finished.sort(Comparator.comparingLong(chunk -> chunk.entry().meta_data.data_page_offset));
    for (ParquetChunk chunk : finished) chunk.writeBounds(out);
    for (ParquetChunk chunk : finished) chunk.writePages(out);
    for (RowGroup group : groups) {
      group.setTotal_byte_size(
          group.columns.stream().mapToLong(c -> c.meta_data.total_uncompressed_size).sum());
      group.setTotal_compressed_size(ParquetFooter.compressedSize(group));
    }
    footer.schema.get(0).num_children += added.size();
    for (StructField field : added) {
      footer.addToSchema(ChunkWriter.column(field));
      if (footer.isSetColumn_orders()) footer.addToColumn_orders(typeOrder());
    }
    footer.setRow_groups(groups).setNum_rows(groups.stream().mapToLong(g -> g.num_rows).sum());
    List<KeyValue> pairs = new ArrayList<>();
    new TreeMap<>(notes).forEach((key, value) -> pairs.add(new KeyValue(key).setValue(value)));
    footer.setKey_value_metadata(pairs);
    long start = out.getPos();
    Util.writeFileMetaData(footer, out);
    BytesUtils.writeIntLittleEndian(out, Math.toIntExact(out.getPos() - start));
    out.write(ParquetFooter.MAGIC.getBytes(US_ASCII));
    out.flush();
  }

  /** Edits the JSON, since the schema may name classes that are absent; null if it is no schema. */
  private static @Nullable String extendSparkSchema(String text, List<StructField> added) {
    try {
      JsonNode schema = new ObjectMapper().readTree(text);
      if (!(schema.path("fields") instanceof ArrayNode fields)) return null;
      for (StructField field : added) {
        ObjectNode entry = fields.addObject().put("name", field.name());
        entry.put("type", field.dataType().typeName()).put("nullable", true).putObject("metadata");
      }
      return schema.toString();
    } catch (JsonProcessingException e) {
      return null;
    }
  }
}
