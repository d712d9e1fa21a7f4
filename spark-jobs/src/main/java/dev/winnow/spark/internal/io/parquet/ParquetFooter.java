package dev.winnow.spark.internal.io.parquet;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.TypedFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** A Parquet file's footer as it is stored, before parquet-java drops what it has no use for. */
public final class ParquetFooter {
  static final String MAGIC = "PAR1";

  /** What is said after the name of an encrypted file. */
  public static final String ENCRYPTED =
      " is encrypted Parquet, and Winnow has no keys. Write a copy without encryption.";

  private ParquetFooter() {}

  static FileMetaData read(FSDataInputStream in, long length) throws IOException {
    byte[] bytes = TypedFiles.footer(in, length, MAGIC, "Parquet");
    return Util.readFileMetaData(new ByteArrayInputStream(bytes));
  }

  /** The footer's pairs of keys and values. */
  static Map<String, String> notes(FileMetaData footer) {
    Map<String, String> notes = new LinkedHashMap<>();
    for (KeyValue note : Objects.requireNonNullElse(footer.key_value_metadata, List.<KeyValue>of()))
      notes.put(note.key, Objects.requireNonNullElse(note.value, ""));
    return notes;
  }

  static long compressedSize(RowGroup group) {
    return group.columns.stream().mapToLong(chunk -> chunk.meta_data.total_compressed_size).sum();
  }

  /** Where a chunk's first page lies. Some writers give 0 for a page that does not exist. */
  static long start(ColumnMetaData chunk) {
    long dictionary = chunk.dictionary_page_offset;
    return dictionary > 0 && (dictionary < chunk.data_page_offset || chunk.data_page_offset <= 0)
        ? dictionary
        : chunk.data_page_offset;
  }

  /** Stops at what the Parquet library that came with Spark can neither read nor copy. */
  static void requireSupported(FileMetaData footer, InputFile file) {
    Checks.require(!footer.isSetEncryption_algorithm(), file.name() + ENCRYPTED);
    for (SchemaElement field : footer.schema) {
      if (!field.isSetLogicalType() || field.logicalType.isSet()) continue;
      String type =
          field.type == Type.FIXED_LEN_BYTE_ARRAY && field.type_length == 2
              ? "FLOAT16"
              : field.isSetType() ? "a recent type, such as GEOMETRY" : "VARIANT";
      throw Checks.invalid(
          "%s has a column %s of %s, which this version of Spark does not know. Cast it to float or"
              + " text, or leave it out.",
          file.name(), field.name, type);
    }
    for (RowGroup group : footer.row_groups) {
      for (ColumnChunk chunk : group.columns) requireSupported(chunk.meta_data, file);
    }
  }

  private static void requireSupported(ColumnMetaData chunk, InputFile file) {
    if (chunk.encodings.contains(null))
      throw Checks.invalid(
          "%s has an encoding that this version of Spark does not know, in its column %s. Write it"
              + " again with the default encodings.",
          file.name(), chunk.path_in_schema.get(0));
    CompressionCodecName codec = CompressionCodecName.fromParquet(chunk.codec);
    if (codec != CompressionCodecName.UNCOMPRESSED
        && codec.getHadoopCompressionCodecClass() == null)
      throw Checks.invalid(
          "%s is compressed with %s, which Spark cannot unpack. Write it with zstd or snappy.",
          file.name(), codec);
  }
}
