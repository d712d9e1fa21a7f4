package dev.winnow.spark.internal.io.parquet;

import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.TypedFiles.FileSplit;
import dev.winnow.spark.internal.table.AddedColumns;
import dev.winnow.spark.internal.table.RowSource;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.hadoop.conf.Configuration;

/** The row groups of one file from {@code fromGroup} and before {@code toGroup}. */
record ParquetSplit(
    InputFile file,
    int fromGroup,
    int toGroup,
    long start,
    long end,
    long rowCount,
    FolderColumns folders,
    ParquetValues.Reading reading)
    implements FileSplit {
  @Override
  public RowSource rows(int[] wanted, Configuration hadoop) throws IOException {
    return new ParquetRows(this, wanted, hadoop);
  }

  @Override
  public void copy(AddedColumns added, OutputStream out, Configuration hadoop) throws IOException {
    ParquetAppender.append(this, added, out, hadoop);
  }
}
