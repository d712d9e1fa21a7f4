package dev.winnow.spark.internal.io.parquet;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnIndex;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** A column chunk that has been written, and its page indexes, which follow the last row group. */
record ParquetChunk(ColumnChunk entry, @Nullable ColumnIndex bounds, @Nullable OffsetIndex pages) {
  void writeBounds(FSDataOutputStream out) throws IOException {
    if (bounds == null) return;
    long start = out.getPos();
    Util.writeColumnIndex(bounds, out);
    entry.setColumn_index_offset(start).setColumn_index_length((int) (out.getPos() - start));
  }

  void writePages(FSDataOutputStream out) throws IOException {
    if (pages == null) return;
    long start = out.getPos();
    Util.writeOffsetIndex(pages, out);
    entry.setOffset_index_offset(start).setOffset_index_length((int) (out.getPos() - start));
  }
}
