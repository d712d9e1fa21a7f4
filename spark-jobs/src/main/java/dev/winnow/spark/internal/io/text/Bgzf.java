package dev.winnow.spark.internal.io.text;

import dev.winnow.spark.internal.table.RowProblem;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads bgzip's format, a series of small gzip members that state their own sizes, from the first
 * member at or after any byte. See section 4.1 of the SAM specification.
 */
final class Bgzf extends InputStream {
  static final int HEADER = 18;
  static final int FOOTER = 8;
  static final int MAX_BLOCK = 1 << 16;

  /** A member's header up to its size. The bytes from the fifth to the tenth may vary. */
  static final byte[] SIGNATURE = HexFormat.of().parseHex("1f8b08040000000000ff060042430200");

  private final FSDataInputStream in;
  private final long end;
  private final long length;
  private final boolean whole;
  private final Inflater inflater = new Inflater(true);
  private final byte[] packed = new byte[MAX_BLOCK];
  private final byte[] block = new byte[MAX_BLOCK + 1];
  private @Nullable InputStream plainGzip;
  private long position;
  private long produced;
  private long limit = Long.MAX_VALUE;
  private int at;
  private int size;

  Bgzf(FSDataInputStream in, long start, long end, long length) throws IOException {
    this.in = in;
    this.end = end;
    this.length = length;
    whole = start == 0 && end == length;
    position = start == 0 ? 0 : firstBlock(start);
    in.seek(position);
    if (position >= end) limit = 0;
  }

  /**
   * The number of bytes in the members that start before the end; unbounded until the last of them
   * is passed.
   */
  long limit() {
    return limit;
  }

  static boolean isHeader(byte[] bytes, int at, int filled) {
    return at + HEADER <= filled
        && Arrays.equals(bytes, at, at + 4, SIGNATURE, 0, 4)
        && Arrays.equals(bytes, at + 10, at + 16, SIGNATURE, 10, 16);
  }

  private static int blockSize(byte[] bytes, int at) {
    ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return 1 + Short.toUnsignedInt(header.getShort(at + 16));
  }

  /** Compressed data could look like a header, so a member must also inflate to its checksum. */
  private long firstBlock(long start) throws IOException {
    byte[] window = new byte[(int) Math.min(2L * MAX_BLOCK, length - start)];
    in.readFully(start, window);
    for (int i = 0; i < Math.min(MAX_BLOCK, window.length); i++) {
      if (isHeader(window, i, window.length)
          && i + blockSize(window, i) <= window.length
          && inflate(window, i) >= 0) return start + i;
    }
    // What lies here is the end, or else no member: an earlier split then meets it and reports it.
    return length;
  }

  /** The size of the inflated member; −1 if it is damaged. */
  private int inflate(byte[] bytes, int from) {
    int footer = from + blockSize(bytes, from) - FOOTER;
    if (footer < from + HEADER) return -1;
    inflater.reset();
    inflater.setInput(bytes, from + HEADER, footer - from - HEADER);
    try {
      int inflated = inflater.inflate(block);
      CRC32 crc = new CRC32();
      crc.update(block, 0, inflated);
      ByteBuffer stated = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      boolean intact = inflater.finished() && stated.getInt(footer) == (int) crc.getValue();
      return intact && stated.getInt(footer + 4) == inflated ? inflated : -1;
    } catch (DataFormatException e) {
      return -1;
    }
  }

  private boolean load() throws IOException {
    if (position >= end) limit = Math.min(limit, produced);
    if (position >= length) return false;
    int read = in.readNBytes(packed, 0, HEADER);
    if (!isHeader(packed, 0, read)) {
      if (!whole) throw RowProblem.unsplittable();
      in.seek(position);
      plainGzip = Compression.gzip(in);
      return true;
    }
    int blockSize = blockSize(packed, 0);
    if (position + blockSize > length) throw Compression.endsEarly();
    if (blockSize > HEADER) in.readFully(packed, HEADER, blockSize - HEADER);
    size = inflate(packed, 0);
    if (size < 0) throw Compression.damaged("a block fails its check");
    position += blockSize;
    // A whole file ends in an empty member.
    if (position == length && size > 0) throw Compression.endsEarly();
    produced += size;
    at = 0;
    return true;
  }

  @Override
  public int read(byte[] target, int offset, int count) throws IOException {
    while (plainGzip == null && at == size) {
      if (!load()) return -1;
    }
    if (plainGzip != null) return plainGzip.read(target, offset, count);
    int copied = Math.min(count, size - at);
    System.arraycopy(block, at, target, offset, copied);
    at += copied;
    return copied;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    in.close();
  }
}
