package dev.winnow.spark.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A run's private folder inside the output folder, which also tells other runs that it is at work.
 *
 * <p>It needs no locks, which most file systems lack: a run first makes its claim and then looks
 * for others, so of two runs at least one sees the other.
 */
final class Claim {
  private static final String PREFIX = "_winnow-";

  private static final long BEAT_MILLIS = 2000;
  private static final long SILENCE_MILLIS = 15_000;
  private static final String OWNER = "owner";
  private static final String BEAT = "beat";

  final Path path;
  private final FileSystem fs;

  Claim(FileSystem fs, Path path) {
    this.fs = fs;
    this.path = path;
  }

  static boolean isClaim(String name) {
    return name.matches(PREFIX + "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
  }

  static Claim make(FileSystem fs, Path folder) throws IOException {
    Claim claim = new Claim(fs, new Path(folder, PREFIX + UUID.randomUUID()));
    Storage.createFolder(claim.path, fs.getConf());
    claim.write(OWNER, identity(ProcessHandle.current()));
    return claim;
  }

  /** Shows signs of life until the returned service is shut down. */
  ScheduledExecutorService keepAlive() {
    ScheduledExecutorService beats =
        Executors.newSingleThreadScheduledExecutor(
            task -> {
              Thread thread = new Thread(task, "winnow-claim");
              thread.setDaemon(true);
              return thread;
            });
    Future<?> unused =
        beats.scheduleWithFixedDelay(
            () -> {
              try {
                if (isHeld()) write(BEAT, UUID.randomUUID().toString());
              } catch (IOException missed) {
                // The next beat may succeed; if none does, publishing finds out whether the claim
                // still stands.
              }
            },
            BEAT_MILLIS,
            BEAT_MILLIS,
            TimeUnit.MILLISECONDS);
    return beats;
  }

  boolean isHeld() throws IOException {
    return fs.exists(new Path(path, OWNER));
  }

  /**
   * Whether the run that made the claim is still going. One on another machine is watched for a
   * while.
   */
  boolean isAlive() throws IOException, InterruptedException {
    String beat = read(BEAT);
    for (long waited = 0; waited < SILENCE_MILLIS && fs.exists(path); waited += 100) {
      String owner = read(OWNER);
      List<String> fields = owner.lines().toList();
      if (fields.size() == 3
          && owner.endsWith("\n")
          && fields.get(0).equals(host())
          && fields.get(1).matches("\\d{1,18}")) {
        return ProcessHandle.of(Long.parseLong(fields.get(1)))
            .filter(
                process ->
                    process.info().command().isPresent()
                        || !process.info().user().equals(ProcessHandle.current().info().user()))
            .map(Claim::identity)
            .filter(owner::equals)
            .isPresent();
      }
      if (!read(BEAT).equals(beat)) return true;
      Thread.sleep(100);
    }
    return false;
  }

  private static String identity(ProcessHandle process) {
    return host()
        + "\n"
        + process.pid()
        + "\n"
        + process.info().startInstant().orElse(Instant.EPOCH)
        + "\n";
  }

  private static String host() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return UUID.randomUUID().toString();
    }
  }

  void write(String name, String text) throws IOException {
    try (OutputStream out = Storage.create(new Path(path, name), fs.getConf())) {
      out.write(text.getBytes(UTF_8));
    }
  }

  /** Empty if there is no such file. */
  String read(String name) throws IOException {
    try (InputStream in = fs.open(new Path(path, name))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (FileNotFoundException e) {
      return "";
    }
  }
}
