package dev.winnow.spark.internal.io.text;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.winnow.spark.internal.io.StoreStream;
import dev.winnow.spark.internal.table.RowProblem;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.function.IOSupplier;
import org.apache.hadoop.fs.FSDataInputStream;

/** How a text file is packed, judged by its first bytes. */
enum Compression {
  NONE,
  BGZIP,
  GZIP,
  ZSTD;

  /** The most that {@code zstd --long} takes. Only the window that a file asks for is allocated. */
  private static final int ZSTD_WINDOW_BITS = 31;

  static Compression of(byte[] start) {
    String hex = HexFormat.of().formatHex(start);
    if (Bgzf.isHeader(start, 0, start.length)) return BGZIP;
    if (hex.startsWith("1f8b")) return GZIP;
    if (hex.matches("(28b52ffd|5.2a4d18).*")) return ZSTD;
    if (hex.matches("(425a683.314159265359|fd377a585a00|377abcaf271c|04224d18).*")) {
      throw new RowProblem(
          "it is packed with bzip2, xz, 7-Zip or LZ4. Unpack it, or pack it with bgzip, gzip or"
              + " zstd.");
    }
    return NONE;
  }

  /** Unpacks from {@code start}, which is 0 unless the file is plain or bgzip. */
  InputStream open(FSDataInputStream in, long start, long end, long length) throws IOException {
    return switch (this) {
      case NONE -> {
        in.seek(start);
        yield in;
      }
      case BGZIP -> new Bgzf(in, start, end, length);
      case GZIP -> gzip(in);
      case ZSTD -> {
        InputStream buffered = new BufferedInputStream(in, 1 << 17);
        yield guard(() -> new ZstdInputStreamNoFinalizer(buffered).setLongMax(ZSTD_WINDOW_BITS));
      }
    };
  }

  /** Unlike the JDK's reader, this one objects to bytes after the last member. */
  static InputStream gzip(InputStream in) throws IOException {
    GzipCompressorInputStream.Builder gzip = GzipCompressorInputStream.builder();
    gzip.setDecompressConcatenated(true).setInputStream(new BufferedInputStream(in, 1 << 16));
    return guard(gzip::get);
  }

  /** Reports what the unpacker objects to as bad input. */
  private static InputStream guard(IOSupplier<InputStream> unpacker) throws IOException {
    try {
      return new FilterInputStream(unpacker.get()) {
        @Override
        public int read(byte[] target, int offset, int count) throws IOException {
          try {
            return in.read(target, offset, count);
          } catch (IOException e) {
            throw problem(e);
          }
        }
      };
    } catch (IOException e) {
      throw problem(e);
    }
  }

  private static RowProblem problem(IOException e) throws IOException {
    StoreStream.rethrowFailure(e);
    String how = String.valueOf(e.getMessage());
    return e instanceof EOFException || how.contains("Truncated") ? endsEarly() : damaged(how);
  }

  static RowProblem endsEarly() {
    return new RowProblem(
        "the compressed data ends early, so rows are lost. Copy or write the file again.");
  }

  static RowProblem damaged(String how) {
    return new RowProblem(
        "the compressed data is damaged (" + how + "). Copy or write the file again.");
  }
}
