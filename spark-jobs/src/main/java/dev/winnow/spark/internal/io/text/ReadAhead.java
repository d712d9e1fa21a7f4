package dev.winnow.spark.internal.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks a stream on a thread of its own. A failure reaches the reader as it was thrown, and after
 * all the bytes before it; the library's classes would wrap it, and lose those.
 */
final class ReadAhead extends InputStream {
  private static final int PIECE_BYTES = 1 << 18;

  /** Some bytes, and then any failure. One that is not full is the last. */
  private record Unpacked(ByteBuffer bytes, @Nullable Throwable failure) {}

  private final BlockingQueue<Unpacked> pieces = new ArrayBlockingQueue<>(8);
  private final InputStream in;
  private final Thread thread;
  private volatile boolean closed;
  private @Nullable Unpacked piece;

  ReadAhead(InputStream in) {
    this.in = in;
    thread = new Thread(this::fill, "winnow-unpack");
    thread.setDaemon(true);
    thread.start();
  }

  private void fill() {
    try {
      for (boolean more = true; more && !closed; ) {
        Unpacked next = nextPiece();
        more = next.bytes.limit() == PIECE_BYTES;
        pieces.put(next);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Unpacked nextPiece() {
    int size = 0;
    byte[] bytes = {};
    try {
      bytes = new byte[PIECE_BYTES];
      for (int read = 0; read >= 0 && (size += read) < PIECE_BYTES; )
        read = in.read(bytes, size, PIECE_BYTES - size);
      return new Unpacked(ByteBuffer.wrap(bytes, 0, size), null);
    } catch (IOException | RuntimeException | Error failure) {
      return new Unpacked(ByteBuffer.wrap(bytes, 0, size), failure);
    }
  }

  @Override
  public int read(byte[] target, int offset, int count) throws IOException {
    if (piece == null || piece.bytes.position() == PIECE_BYTES) piece = take();
    if (!piece.bytes.hasRemaining())
      return piece.failure == null ? -1 : ExceptionUtils.<Integer>rethrow(piece.failure);
    int size = Math.min(count, piece.bytes.remaining());
    piece.bytes.get(target, offset, size);
    return size;
  }

  private Unpacked take() throws IOException {
    try {
      while (thread.isAlive() || !pieces.isEmpty()) {
        Unpacked next = pieces.poll(1, TimeUnit.SECONDS);
        if (next != null) return next;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new InterruptedIOException("the unpacking of a file was stopped");
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public void close() throws IOException {
    closed = true;
    pieces.clear();
    try {
      // The unpacker must not be closed while it works.
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return;
    }
    in.close();
  }
}
