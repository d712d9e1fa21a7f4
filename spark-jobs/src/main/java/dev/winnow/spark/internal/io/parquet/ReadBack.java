package dev.winnow.spark.internal.io.parquet;

import dev.winnow.spark.internal.io.InputFile;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;

/** Opens a part that {@link ParquetAppender} wrote as a reader would, before it is published. */
public final class ReadBack {
  private ReadBack() {}

  /** Requires a footer, and in the last row group the pages at which it says that chunks start. */
  public static void check(Path path, Configuration hadoop) throws IOException {
    InputFile part = InputFile.of(path, hadoop);
    try (ParquetFileReader reader = ParquetRows.open(part, hadoop);
        FSDataInputStream in = part.open(hadoop)) {
      List<BlockMetaData> groups = reader.getRowGroups();
      if (groups.isEmpty()) return;
      for (ColumnChunkMetaData chunk : groups.get(groups.size() - 1).getColumns()) {
        in.seek(chunk.getStartingPos());
        PageHeader page = Util.readPageHeader(in);
        if ((page.type == PageType.DICTIONARY_PAGE)
                != (chunk.getStartingPos() < chunk.getFirstDataPageOffset())
            || (page.isSetData_page_header()
                && page.data_page_header.encoding.name().endsWith("DICTIONARY")))
          throw new IOException("the footer misplaces the dictionary of " + chunk.getPath());
      }
    } catch (IOException | RuntimeException e) {
      throw new IOException(
          "a part of the result does not read back, and is not published (" + e.getMessage() + ")");
    }
  }
}
