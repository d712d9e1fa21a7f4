package dev.winnow.spark.internal.io.parquet;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.InputFiles;
import dev.winnow.spark.internal.io.ReadOptions;
import dev.winnow.spark.internal.io.TypedFiles;
import dev.winnow.spark.internal.io.arrow.ArrowNotes;
import dev.winnow.spark.internal.io.parquet.ParquetValues.Reading;
import dev.winnow.spark.internal.table.Format;
import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Parquet files, divided among tasks by row group. They are read with parquet-java and not by Spark
 * SQL, which reorders files, passes over some, and refuses several types.
 */
public final class ParquetInput {
  /** Spark's setting for files whose text is not marked as such, as old ones of Impala are. */
  private static final String BINARY_AS_TEXT = "spark.sql.parquet.binaryAsString";

  private record GroupSize(long bytes, long rows) {}

  /**
   * @param storage how each value is stored, which must be the same in all the parts of one result
   */
  private record ParquetHead(
      MessageType schema, Map<String, String> notes, List<String> storage, List<GroupSize> groups) {
    List<ParquetCells> cells(Reading reading) {
      return ParquetCells.ofFields(schema, new ParquetValues(notes, reading));
    }

    StructType types(Reading reading) {
      return ParquetCells.schema(schema, cells(reading));
    }

    List<String> columns(Reading reading) {
      List<ParquetCells> cells = cells(reading);
      Map<String, String> units = ArrowNotes.durationUnits(notes);
      List<String> columns = new ArrayList<>();
      for (int c = 0; c < cells.size(); c++) {
        String name = schema.getFieldName(c);
        columns.add(name + " (" + cells.get(c).name() + units.getOrDefault(name, "") + ")");
      }
      return columns;
    }
  }

  private ParquetInput() {}

  /** Below the paths that were named, a folder {@code key=value} is a column. */
  public static Table read(Engine engine, InputFiles input, ReadOptions options) {
    List<InputFile> files = input.files();
    TableLogs.check(engine, files);
    Configuration hadoop = engine.hadoop();
    List<ParquetHead> heads = input.heads(file -> head(file, hadoop));
    boolean inSpark = engine.context().getConf().getBoolean(BINARY_AS_TEXT, false);
    boolean binaryAsText = hadoop.getBoolean(BINARY_AS_TEXT, inSpark);
    Reading exact = new Reading(false, binaryAsText);
    input.requireSameColumns(
        heads.stream().map(head -> head.columns(exact)).toList(), name -> name);
    boolean typesDiffer = heads.stream().map(head -> head.types(exact)).distinct().count() > 1;
    Reading reading = new Reading(typesDiffer, binaryAsText);
    ParquetHead first = heads.get(0);
    StructType schema = first.types(reading);
    List<FolderColumns> folders =
        FolderColumns.of(files, input.roots(), List.of(schema.fieldNames()));
    for (StructField field : folders.get(0).fields()) schema = schema.add(field);

    long splitBytes = engine.taskSize("splitBytes", input.bytes(), 16 << 20, 128 << 20);
    List<ParquetSplit> splits = new ArrayList<>();
    for (int f = 0; f < files.size(); f++) {
      List<GroupSize> groups = heads.get(f).groups;
      int to = 0;
      long end = 0;
      do {
        int from = to;
        long start = end;
        while (to < groups.size() && end - start < splitBytes) end += groups.get(to++).bytes;
        long rows = groups.subList(from, to).stream().mapToLong(GroupSize::rows).sum();
        splits.add(
            new ParquetSplit(files.get(f), from, to, start, end, rows, folders.get(f), reading));
      } while (to < groups.size());
    }
    boolean alike = heads.stream().map(ParquetHead::storage).distinct().count() == 1;
    engine.note(input.describe() + ": Parquet, " + Wording.count(schema.size(), "column") + ".");
    return new TypedFiles(engine, schema, splits, alike ? Format.PARQUET : null, first.notes);
  }

  private static ParquetHead head(InputFile file, Configuration hadoop) throws IOException {
    FileMetaData footer;
    try (FSDataInputStream in = file.open(hadoop)) {
      footer = ParquetFooter.read(in, file.length());
    }
    ParquetFooter.requireSupported(footer, file);
    FileMetaData bare = new FileMetaData(footer.version, footer.schema, 0, List.of());
    MessageType schema =
        new ParquetMetadataConverter().fromParquetMetadata(bare).getFileMetaData().getSchema();
    Checks.require(
        schema.getFields().stream().map(Type::getName).distinct().count() == schema.getFieldCount(),
        file.name() + " has two columns of one name, which Parquet cannot tell apart. Rename one.");
    return new ParquetHead(
        schema,
        ParquetFooter.notes(footer),
        footer.schema.stream().filter(SchemaElement::isSetType).map(ParquetInput::storage).toList(),
        footer.row_groups.stream()
            .map(group -> new GroupSize(ParquetFooter.compressedSize(group), group.num_rows))
            .toList());
  }

  /** Leaves out the marks that say nothing, which only some writers add. */
  private static String storage(SchemaElement value) {
    LogicalType meaning = value.logicalType;
    boolean plainInteger =
        value.converted_type == ConvertedType.INT_32
            || value.converted_type == ConvertedType.INT_64;
    boolean onlyThere =
        meaning != null
            && (meaning.isSetTIMESTAMP() || meaning.isSetTIME() || meaning.isSetUNKNOWN());
    return value.type + " " + (onlyThere ? meaning : plainInteger ? null : value.converted_type);
  }
}
