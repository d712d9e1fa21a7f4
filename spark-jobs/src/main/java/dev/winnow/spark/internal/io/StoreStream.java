package dev.winnow.spark.internal.io;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;

/**
 * The bytes of an input file. A read that the disk or store fails is tried again, and then ends in
 * a {@link Failure}, so that no decoder can take it for damage in the file.
 */
public final class StoreStream extends FSInputStream {
  private static final int ATTEMPTS = 3;
  private static final int BUFFER_BYTES = 1 << 16;

  /** The store did not deliver. The file may be sound, and Spark tries the task again. */
  static final class Failure extends IOException {
    private Failure(Path file, IOException cause) {
      super(cause + " (while reading " + Storage.show(file) + ")");
      addSuppressed(cause);
    }
  }

  private final FileSystem fs;
  private final Path file;
  private final byte[] one = new byte[1];
  private FSDataInputStream in;
  private long position;

  StoreStream(FileSystem fs, Path file) throws IOException {
    this.fs = fs;
    this.file = file;
    in = ask(file, () -> fs.open(file, BUFFER_BYTES));
  }

  /** Makes a request about a file. That it is absent or forbidden is an answer, and no failure. */
  static <T> T ask(Path file, IOSupplier<T> request) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        return request.get();
      } catch (FileNotFoundException | AccessDeniedException | AccessControlException answer) {
        throw answer;
      } catch (IOException e) {
        if (attempt == ATTEMPTS) throw new Failure(file, e);
      }
    }
  }

  /** Throws the store's failure, if that is behind what a decoder threw. */
  public static void rethrowFailure(Throwable thrown) throws IOException {
    Failure failure = ExceptionUtils.throwableOfType(thrown, Failure.class);
    if (failure != null) throw failure;
  }

  @Override
  public int read(byte[] target, int offset, int count) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        if (attempt > 1) reopen();
        if (in.getPos() != position) in.seek(position);
        int read = in.read(target, offset, count);
        position += Math.max(0, read);
        return read;
      } catch (IOException e) {
        if (e instanceof EOFException && position >= fs.getFileStatus(file).getLen()) return -1;
        if (attempt == ATTEMPTS || Thread.currentThread().isInterrupted())
          throw new Failure(file, e);
      }
    }
  }

  private void reopen() throws IOException {
    IOUtils.closeQuietly(in);
    in = fs.open(file, BUFFER_BYTES);
  }

  @Override
  public int read() throws IOException {
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public void seek(long target) throws IOException {
    if (target < 0) throw new EOFException("an offset lies before the start of the file");
    position = target;
  }

  @Override
  public long getPos() {
    return position;
  }

  @Override
  public boolean seekToNewSource(long target) {
    return false;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
