package dev.winnow.spark.io;

import com.github.luben.zstd.Zstd;
import dev.winnow.spark.internal.io.text.BgzfOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPOutputStream;

/** Compresses test files. */
public final class Packing {
  private Packing() {}

  public static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  public static byte[] bgzip(byte[] bytes, int blockSize) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new BgzfOutput(packed, true)) {
      for (int at = 0; at < bytes.length; at += blockSize) {
        out.write(bytes, at, Math.min(blockSize, bytes.length - at));
        out.flush();
      }
    }
    return packed.toByteArray();
  }

  public static byte[] zstd(byte[] bytes) {
    return Zstd.compress(bytes);
  }

  public static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }
}
