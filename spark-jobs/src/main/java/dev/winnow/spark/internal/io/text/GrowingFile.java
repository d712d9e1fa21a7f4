package dev.winnow.spark.internal.io.text;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.winnow.spark.internal.io.Storage;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.hadoop.fs.Path;

/**
 * Joins the parts of a text table on a local disk while later ones are still being written. The
 * first part grows, and the operating system copies.
 */
final class GrowingFile implements AutoCloseable {
  /** The file beside the parts on which a write at an offset is tried. */
  static final String PROBE = "probe";

  private final ExecutorService copier = Executors.newSingleThreadExecutor();
  private final Map<Integer, Path> parts = new HashMap<>();
  private final List<Future<?>> copies = new ArrayList<>();

  /** A mounted object store, such as a Unity Catalog volume, takes each file in one stream only. */
  static boolean isPossibleIn(Path folder) {
    java.nio.file.Path local = Storage.local(folder).orElse(null);
    if (local == null) return false;
    try {
      java.nio.file.Path probe =
          Files.write(Files.createDirectories(local).resolve(PROBE), new byte[1]);
      try (FileChannel out = FileChannel.open(probe, WRITE)) {
        out.write(ByteBuffer.allocate(1), 2);
        out.write(ByteBuffer.allocate(1), 1);
      }
      return Files.size(probe) == 3;
    } catch (IOException | UnsupportedOperationException refused) {
      return false;
    }
  }

  /** Takes the parts in any order. */
  synchronized void add(Path part, int number) {
    parts.put(number, part);
    Path first = parts.get(0);
    while (first != null && parts.containsKey(copies.size() + 1)) {
      Path next = requireNonNull(parts.get(copies.size() + 1));
      copies.add(copier.submit(() -> moveInto(next, first)));
    }
  }

  private static Path moveInto(Path part, Path whole) throws IOException {
    try (FileChannel in =
            FileChannel.open(Storage.local(part).orElseThrow(), READ, DELETE_ON_CLOSE);
        FileChannel out = FileChannel.open(Storage.local(whole).orElseThrow(), WRITE)) {
      out.position(out.size());
      for (long done = 0; done < in.size(); ) done += in.transferTo(done, in.size() - done, out);
    }
    return whole;
  }

  /** Waits until all parts are in the first, and returns that. */
  synchronized Path finish() throws IOException {
    try {
      for (Future<?> copy : copies) copy.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the parts of a table were being joined");
    }
    return requireNonNull(parts.get(0));
  }

  @Override
  public void close() {
    copier.shutdownNow();
  }
}
