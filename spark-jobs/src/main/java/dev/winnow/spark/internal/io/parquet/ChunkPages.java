package dev.winnow.spark.internal.io.parquet;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.ParquetDecodingException;
import org.xerial.snappy.Snappy;

/**
 * The pages of one column chunk, one at a time and in the same buffers. The library would hold
 * whole row groups, which keeps the collector busy.
 */
final class ChunkPages {
  /**
   * What the columns of a file share.
   *
   * @param readBytes how much to ask of the file at a time
   */
  record PageSource(FSDataInputStream in, int readBytes, CompressionCodecFactory codecs) {}

  private final PageSource source;
  private final ColumnChunkMetaData chunk;
  private final InputStream in;
  private byte[] stored = {};
  private byte[] inflated = {};

  ChunkPages(PageSource source, ColumnChunkMetaData chunk) {
    this.source = source;
    this.chunk = chunk;
    in =
        new BufferedInputStream(
            new Stretch(source.in, chunk.getStartingPos()),
            (int) Math.max(1, Math.min(source.readBytes, chunk.getTotalSize())));
  }

  /** Reads on from its own place in a stream that others move too. */
  private static final class Stretch extends InputStream {
    private final FSDataInputStream shared;
    private long position;

    Stretch(FSDataInputStream shared, long position) {
      this.shared = shared;
      this.position = position;
    }

    @Override
    public int read() throws IOException {
      shared.seek(position++);
      return shared.read();
    }

    @Override
    public int read(byte[] target, int offset, int count) throws IOException {
      shared.seek(position);
      int read = shared.read(target, offset, count);
      position += Math.max(0, read);
      return read;
    }

    @Override
    public long skip(long count) {
      position += count;
      return count;
    }
  }

  /** The next page's header. Its body must then be read or skipped. */
  PageHeader next() throws IOException {
    PageHeader header = Util.readPageHeader(in);
    if (header.compressed_page_size < 0 || header.compressed_page_size > chunk.getTotalSize())
      throw new ParquetDecodingException("a page is larger than its column");
    return header;
  }

  void skip(PageHeader header) throws IOException {
    in.skipNBytes(header.compressed_page_size);
  }

  /** The page's bytes, inflated. They are valid until the next call. */
  ByteBuffer body(PageHeader header) throws IOException {
    int size = header.compressed_page_size;
    if (stored.length < size) stored = new byte[size + size / 8];
    if (in.readNBytes(stored, 0, size) < size) throw new EOFException("a page runs past the end");
    CRC32 checksum = new CRC32();
    if (header.isSetCrc()) checksum.update(stored, 0, size);
    if ((int) checksum.getValue() != header.crc)
      throw new ParquetDecodingException("a page of " + chunk.getPath() + " fails its check");
    // The second version of pages has its levels first, and never packs them.
    boolean second = header.type == PageType.DATA_PAGE_V2;
    int levels =
        second
            ? header.data_page_header_v2.definition_levels_byte_length
                + header.data_page_header_v2.repetition_levels_byte_length
            : 0;
    boolean packed =
        chunk.getCodec() != CompressionCodecName.UNCOMPRESSED
            && size > levels
            && (!second || header.data_page_header_v2.is_compressed);
    ByteBuffer body =
        packed
            ? inflate(levels, size, header.uncompressed_page_size)
            : ByteBuffer.wrap(stored, 0, size);
    return body.order(ByteOrder.LITTLE_ENDIAN);
  }

  private ByteBuffer inflate(int levels, int size, int whole) throws IOException {
    if (inflated.length < whole) inflated = new byte[whole + whole / 8];
    System.arraycopy(stored, 0, inflated, 0, levels);
    if (chunk.getCodec() != CompressionCodecName.SNAPPY) {
      BytesInput values =
          source
              .codecs
              .getDecompressor(chunk.getCodec())
              .decompress(BytesInput.from(stored, levels, size - levels), whole - levels);
      System.arraycopy(values.toByteArray(), 0, inflated, levels, whole - levels);
    } else if (Snappy.uncompressedLength(stored, levels, size - levels) == whole - levels) {
      Snappy.uncompress(stored, levels, size - levels, inflated, levels);
    } else {
      throw new ParquetDecodingException("a page has another size than its header says");
    }
    return ByteBuffer.wrap(inflated, 0, whole);
  }
}
