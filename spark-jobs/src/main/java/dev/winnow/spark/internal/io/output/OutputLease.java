package dev.winnow.spark.internal.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.spark.internal.io.Storage;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A run's private folder inside the output folder, which also tells other runs that it is at work.
 *
 * <p>It needs no locks, which most file systems lack: a run first makes its lease and then looks
 * for others, so of two runs at least one sees the other. Only a heartbeat shows that a run in
 * another process is alive: containers share host names and process ids, and a driver outlives its
 * runs.
 */
final class OutputLease {
  private static final String PREFIX = "_winnow-";

  private static final long BEAT_MILLIS = 2000;
  private static final long SILENCE_MILLIS = 15_000;

  /** A heartbeat is watched this long however old it looks, since clocks can differ. */
  private static final long LEAST_WATCH_MILLIS = 5000;

  private static final String OWNER = "owner";
  private static final String BEAT = "beat";

  /** The heartbeats of the leases that this JVM made and has not removed, by name. */
  private static final Map<String, ScheduledExecutorService> OWN = new ConcurrentHashMap<>();

  final Path path;
  private final FileSystem fs;

  OutputLease(FileSystem fs, Path path) {
    this.fs = fs;
    this.path = path;
  }

  static boolean isLease(String name) {
    return name.matches(PREFIX + "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
  }

  /** Makes a lease, which shows signs of life until it is given up. */
  static OutputLease make(FileSystem fs, Path folder) throws IOException {
    OutputLease lease = new OutputLease(fs, new Path(folder, PREFIX + UUID.randomUUID()));
    Storage.createFolder(lease.path, fs.getConf());
    lease.write(OWNER, "process " + ProcessHandle.current().pid() + "\n");
    ScheduledExecutorService beats =
        Executors.newSingleThreadScheduledExecutor(
            task -> {
              Thread thread = new Thread(task, "winnow-lease");
              thread.setDaemon(true);
              return thread;
            });
    Future<?> unused =
        beats.scheduleWithFixedDelay(lease::beat, BEAT_MILLIS, BEAT_MILLIS, TimeUnit.MILLISECONDS);
    OWN.put(lease.path.getName(), beats);
    return lease;
  }

  private void beat() {
    try {
      if (isHeld()) write(BEAT, UUID.randomUUID().toString());
    } catch (IOException | RuntimeException missed) {
      // The next beat may succeed; if none does, publishing finds out whether the lease stands.
    }
  }

  /** Ends the signs of life, so that the next run may clear what is left. */
  void giveUp() {
    ScheduledExecutorService beats = OWN.get(path.getName());
    if (beats == null) return;
    beats.shutdown();
    try {
      beats.awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Tells the lease's run, should it wake up, that it may no longer publish. */
  void revoke() throws IOException {
    fs.delete(new Path(path, OWNER), false);
  }

  void remove() throws IOException {
    giveUp();
    fs.delete(path, true);
    OWN.remove(path.getName());
  }

  boolean isHeld() throws IOException {
    return fs.exists(new Path(path, OWNER));
  }

  /**
   * Whether the run that made the lease is still going. One in another process is watched for a
   * while; a lease that was just made gives the file system's present time.
   */
  boolean isAlive(OutputLease justMade) throws IOException, InterruptedException {
    ScheduledExecutorService beats = OWN.get(path.getName());
    if (beats != null) return !beats.isShutdown();
    String beat = heard();
    long last = Math.max(written(OWNER), written(BEAT));
    long silent = last == 0 ? 0 : Math.max(0, justMade.written(OWNER) - last);
    long watch =
        TimeUnit.MILLISECONDS.toNanos(Math.max(LEAST_WATCH_MILLIS, SILENCE_MILLIS - silent));
    for (long start = System.nanoTime(); System.nanoTime() - start < watch; Thread.sleep(200)) {
      boolean changed = !heard().equals(beat);
      if (!fs.exists(path)) return false;
      if (changed) return true;
    }
    return false;
  }

  /** S3 fails the reading of an object that is replaced meanwhile, so a second try is needed. */
  private String heard() throws IOException {
    try {
      return read(BEAT);
    } catch (IOException replaced) {
      return read(BEAT);
    }
  }

  /** When a file of the lease was last written; 0 if there is no such file. */
  private long written(String name) throws IOException {
    try {
      return fs.getFileStatus(new Path(path, name)).getModificationTime();
    } catch (FileNotFoundException e) {
      return 0;
    }
  }

  void write(String name, String text) throws IOException {
    try (OutputStream out = Storage.create(new Path(path, name), fs.getConf())) {
      out.write(text.getBytes(UTF_8));
    }
  }

  /** The text of a file of the lease; empty if there is no such file. */
  String read(String name) throws IOException {
    try (InputStream in = fs.open(new Path(path, name))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (FileNotFoundException e) {
      return "";
    }
  }
}
