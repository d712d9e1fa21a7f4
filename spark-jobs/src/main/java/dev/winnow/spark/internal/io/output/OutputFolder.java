package dev.winnow.spark.internal.io.output;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.io.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.ShutdownHookManager;
import org.jspecify.annotations.Nullable;

/**
 * The folder that receives a result. Where it has a {@code summary.json}, it holds one run's whole
 * result.
 *
 * <p>Tables are written under the run's {@link OutputLease}, and come in by a {@link Publication}.
 * If that is cut short, this run or the next one undoes it.
 */
public final class OutputFolder implements AutoCloseable {
  public static final String SUMMARY = "summary.json";

  /** The summary's list of what belongs to the result. */
  public static final String OUTPUTS = "outputs";

  /** After Spark has stopped its tasks, and before Hadoop closes its file systems. */
  private static final int SHUTDOWN_PRIORITY = FileSystem.SHUTDOWN_HOOK_PRIORITY + 10;

  private final FileSystem fs;
  private final Path folder;
  private final boolean overwrite;
  private final boolean created;
  private final OutputLease lease;
  private final Publication publication;
  private final Runnable hook = this::release;

  private OutputFolder(FileSystem fs, Path folder, boolean overwrite) throws IOException {
    this.fs = fs;
    this.folder = folder;
    this.overwrite = overwrite;
    created = !fs.exists(folder);
    lease = acquire();
    publication = new Publication(fs, lease);
    ShutdownHookManager.get().addShutdownHook(hook, SHUTDOWN_PRIORITY);
  }

  /** Takes the folder for this run, or says why it may not be written. */
  public static OutputFolder open(
      String name, boolean overwrite, List<InputFile> inputs, Configuration hadoop) {
    Path folder = Storage.parse(name, hadoop);
    OutputFolder output = null;
    try {
      FileSystem fs = Storage.of(folder, hadoop);
      if (fs.exists(folder)) {
        Checks.require(
            fs.getFileStatus(folder).isDirectory(),
            "--output " + name + " is a file. Name a new folder.");
        String inside = resolved(folder) + "/";
        for (InputFile input : inputs) {
          Checks.require(
              !resolved(input.path()).startsWith(inside),
              "--output " + name + " holds the input " + input.name() + ". Name another folder.");
        }
      }
      output = new OutputFolder(fs, folder, overwrite);
      output.earlierResult();
      Storage.createFolder(output.staging(), hadoop);
      return output;
    } catch (IOException | InvalidInputException e) {
      if (output != null) output.close();
      if (e instanceof InvalidInputException invalid) throw invalid;
      throw new InvalidInputException(
          Wording.format(
              "--output %s cannot be written (%s). Name a folder that you may write to, on a disk"
                  + " with free space.",
              name, e.getMessage()),
          e);
    }
  }

  /**
   * Refuses an output in the folder of any of these summaries, whose results must stay as they are.
   */
  public static void requireOutside(String name, List<InputFile> summaries, Configuration hadoop) {
    String output = Uncheck.get(() -> resolved(Storage.parse(name, hadoop))) + "/";
    for (InputFile summary : summaries) {
      Path result = summary.path().getParent();
      Checks.require(
          !output.startsWith(Uncheck.get(() -> resolved(result)) + "/"),
          "--output %s lies in the result %s, which is never changed. Name a folder beside it.",
          name,
          Storage.show(result));
    }
  }

  /** Without links, as far as it exists. */
  private static String resolved(Path path) throws IOException {
    Optional<java.nio.file.Path> local = Storage.local(path);
    if (local.isEmpty()) return path.toString();
    return Files.exists(local.get())
        ? local.get().toRealPath().toString()
        : resolved(path.getParent()) + "/" + path.getName();
  }

  private OutputLease acquire() throws IOException {
    try {
      for (int attempt = 0; attempt < 4; attempt++) {
        OutputLease own = OutputLease.make(fs, folder);
        Optional<OutputLease> living;
        try {
          living = clearOthers(own);
        } catch (IOException | InterruptedException | RuntimeException e) {
          own.remove();
          throw e;
        }
        if (living.isEmpty()) return own;
        own.remove();
        // Two runs that start together may both step back, so they try again at different times.
        Thread.sleep(ThreadLocalRandom.current().nextLong(300, 1000));
        if (living.get().isHeld()) break;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    }
    throw Checks.invalid(
        "Another run is writing to %s. Wait for it to end, or name another --output.",
        Storage.show(folder));
  }

  /** Undoes what dead runs left, unless another run is alive, which might be undoing it too. */
  private Optional<OutputLease> clearOthers(OutputLease own)
      throws IOException, InterruptedException {
    List<OutputLease> others =
        Storage.names(fs, folder).stream()
            .filter(name -> OutputLease.isLease(name) && !name.equals(own.path.getName()))
            .map(name -> new OutputLease(fs, new Path(folder, name)))
            .toList();
    for (OutputLease other : others) {
      if (other.isAlive(own)) return Optional.of(other);
    }
    for (OutputLease other : others) {
      other.revoke();
      new Publication(fs, other).undo();
      other.remove();
    }
    return Optional.empty();
  }

  /** What the earlier result consists of, summary first; empty if there is none. */
  private List<String> earlierResult() throws IOException {
    List<String> present =
        Storage.names(fs, folder).stream()
            .filter(name -> !OutputLease.isLease(name) && !name.startsWith("."))
            .toList();
    if (present.isEmpty()) return present;
    JsonNode summary = present.contains(SUMMARY) ? readSummary() : null;
    if (summary == null || !summary.has("winnow_version")) {
      throw Checks.invalid(
          "--output %s holds files that are not a Winnow result, such as %s. Name a new or empty"
              + " folder.",
          Storage.show(folder), present.get(0));
    }
    Checks.require(
        overwrite,
        "--output "
            + Storage.show(folder)
            + " holds an earlier result. Pass --overwrite to replace it, or name another folder.");
    List<String> names = new ArrayList<>(List.of(SUMMARY));
    for (JsonNode output : summary.path(OUTPUTS)) {
      if (present.contains(output.asText())) names.add(output.asText());
    }
    return names;
  }

  private @Nullable JsonNode readSummary() throws IOException {
    try (InputStream in = fs.open(new Path(folder, SUMMARY))) {
      return Json.read(in);
    } catch (JsonProcessingException e) {
      return null;
    }
  }

  /** Whether the folder has a file of this name that is no part of an earlier result. */
  public boolean holdsForeign(String name) throws IOException {
    return fs.exists(new Path(folder, name)) && !earlierResult().contains(name);
  }

  /** Where this run writes its tables. */
  public Path staging() {
    return publication.staging();
  }

  /** Writes a file that is no table beside them. */
  public StagedOutput stage(String name, IOConsumer<OutputStream> content) throws IOException {
    Path file = new Path(staging(), name);
    try (OutputStream bytes = Storage.create(file, fs.getConf())) {
      content.accept(bytes);
    }
    return StagedOutput.file(name, file);
  }

  /**
   * Puts the staged outputs and the summary in place of the earlier result. Other files in the
   * folder stay.
   */
  public synchronized void publish(List<StagedOutput> outputs, String summary) throws IOException {
    publication.requireLease();
    List<String> earlier = earlierResult();
    for (StagedOutput output : outputs) {
      String name = output.name();
      Checks.require(
          !holdsForeign(name),
          Storage.show(new Path(folder, name))
              + " is not part of the earlier result, and would be replaced. Move it away.");
    }
    publication.publish(earlier, outputs, summary);
  }

  private synchronized void release() {
    try {
      // Once another run has taken over, the undoing is that run's.
      if (lease.isHeld()) publication.undo();
      if (lease.isHeld() || !fs.exists(new Path(staging(), SUMMARY))) lease.remove();
      if (created && fs.exists(folder) && Storage.names(fs, folder).isEmpty())
        fs.delete(folder, false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      lease.giveUp();
    }
  }

  @Override
  public void close() {
    try {
      release();
    } finally {
      if (!ShutdownHookManager.get().isShutdownInProgress())
        ShutdownHookManager.get().removeShutdownHook(hook);
    }
  }
}
