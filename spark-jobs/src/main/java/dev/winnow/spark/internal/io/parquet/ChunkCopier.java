package dev.winnow.spark.internal.io.parquet;

import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.TypedFiles;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.input.TeeInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageLocation;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;

/**
 * Copies a file's column chunks page by page, undecoded. It checks the headers and checksums of the
 * pages on the way, and describes them where they are now.
 */
final class ChunkCopier {

  private final InputFile file;
  private final FSDataInputStream in;
  private final FSDataOutputStream out;
  private final byte[] buffer = new byte[1 << 16];

  ChunkCopier(InputFile file, FSDataInputStream in, FSDataOutputStream out) {
    this.file = file;
    this.in = in;
    this.out = out;
  }

  /** Copies a chunk's pages, and returns its entry for the new footer. */
  ColumnChunk copy(ColumnChunk source) throws IOException {
    ColumnMetaData chunk = source.meta_data.deepCopy();
    in.seek(ParquetFooter.start(chunk));
    chunk.unsetDictionary_page_offset();
    chunk.unsetIndex_page_offset();
    chunk.unsetBloom_filter_offset();
    long start = out.getPos();
    long firstData = Long.MAX_VALUE;
    for (long values = 0; values < chunk.num_values; ) {
      long at = out.getPos();
      PageHeader page = copyHeader(Util::readPageHeader);
      if (page.type == PageType.DICTIONARY_PAGE) chunk.setDictionary_page_offset(at);
      else firstData = Math.min(firstData, at);
      if (page.isSetData_page_header()) values += page.data_page_header.num_values;
      if (page.isSetData_page_header_v2()) values += page.data_page_header_v2.num_values;
      if (copyBytes(page.compressed_page_size) != page.crc && page.isSetCrc())
        throw TypedFiles.unreadable(
            file, new IOException("a page of " + chunk.path_in_schema.get(0) + " fails its check"));
    }
    chunk.setData_page_offset(Math.min(firstData, out.getPos()));
    return new ColumnChunk(0).setMeta_data(chunk.setTotal_compressed_size(out.getPos() - start));
  }

  /** Copies a copied chunk's Bloom filter, if it has one, and reads its indexes. */
  ParquetChunk finish(ColumnChunk source, ColumnChunk copy) throws IOException {
    if (source.meta_data.bloom_filter_offset > 0) {
      copy.meta_data.setBloom_filter_offset(out.getPos());
      in.seek(source.meta_data.bloom_filter_offset);
      copyBytes(copyHeader(Util::readBloomFilterHeader).numBytes);
    }
    if (source.offset_index_offset <= 0) return new ParquetChunk(copy, null, null);
    in.seek(source.offset_index_offset);
    OffsetIndex pages = read(Util::readOffsetIndex);
    long shift = ParquetFooter.start(copy.meta_data) - ParquetFooter.start(source.meta_data);
    for (PageLocation page : pages.page_locations) page.offset += shift;
    if (source.column_index_offset <= 0) return new ParquetChunk(copy, null, pages);
    in.seek(source.column_index_offset);
    return new ParquetChunk(copy, read(Util::readColumnIndex), pages);
  }

  private <T> T copyHeader(IOFunction<InputStream, T> reading) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    T header = read(source -> reading.apply(new TeeInputStream(source, bytes)));
    bytes.writeTo(out);
    return header;
  }

  /** Returns the checksum of the bytes copied. */
  private int copyBytes(int count) throws IOException {
    CRC32 checksum = new CRC32();
    for (int left = count; left > 0; left -= buffer.length) {
      int size = Math.min(left, buffer.length);
      if (read(source -> source.readNBytes(buffer, 0, size)) < size)
        throw TypedFiles.unreadable(file, new EOFException("a page runs past the end"));
      checksum.update(buffer, 0, size);
      out.write(buffer, 0, size);
    }
    return (int) checksum.getValue();
  }

  /** Keeps a failure to read apart from one to write, which is no fault of the input. */
  private <T> T read(IOFunction<InputStream, T> reading) throws IOException {
    try {
      return reading.apply(in);
    } catch (IOException | RuntimeException e) {
      throw TypedFiles.unreadable(file, e);
    }
  }
}
