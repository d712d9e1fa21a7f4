package dev.winnow.spark.internal.io.output;

import static dev.winnow.spark.internal.io.output.OutputFolder.SUMMARY;
import static java.util.stream.Collectors.joining;

import dev.winnow.core.InvalidInputException;
import dev.winnow.spark.internal.io.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The exchange of a folder's earlier result for the one that is staged under an {@link
 * OutputLease}.
 *
 * <p>The old summary and tables go aside, a record says that they are wholly aside, the new tables
 * come in, and the new summary comes last. No step is taken to be atomic: an object store renames
 * by copying and deleting one file after another.
 */
final class Publication {
  private static final String NEW = "new";
  private static final String OLD = "old";

  /** Written once the earlier result is aside. It names what comes in, each with a line break. */
  private static final String INCOMING = "incoming";

  /** What release 0.1.0 writes instead, before it moves anything. */
  private static final String PLAN = "plan";

  private final FileSystem fs;
  private final OutputLease lease;
  private final Path folder;
  private final Path old;

  Publication(FileSystem fs, OutputLease lease) {
    this.fs = fs;
    this.lease = lease;
    folder = lease.path.getParent();
    old = new Path(lease.path, OLD);
  }

  Path staging() {
    return new Path(lease.path, NEW);
  }

  /** Takes the names in the earlier result, its summary first. */
  void publish(List<String> earlier, List<StagedOutput> outputs, String summary)
      throws IOException {
    requireLease();
    lease.write(NEW + "/" + SUMMARY, summary);
    Storage.createFolder(old, fs.getConf());
    for (String name : earlier) {
      requireLease();
      Storage.rename(fs, Storage.child(folder, name), Storage.child(old, name));
    }
    requireLease();
    lease.write(INCOMING, outputs.stream().map(output -> output.name() + "\n").collect(joining()));
    for (StagedOutput output : outputs) bringIn(output);
    Storage.rename(fs, new Path(staging(), SUMMARY), new Path(folder, SUMMARY));
  }

  /** A stalled run may wake to find another's result in the folder, which it must leave alone. */
  void requireLease() throws IOException {
    if (lease.isHeld()) return;
    throw new IOException(
        "another run took over "
            + Storage.show(folder)
            + ", so this one's result is not published");
  }

  private void bringIn(StagedOutput output) throws IOException {
    if (!output.files().containsKey(output.name()))
      Storage.createFolder(new Path(folder, output.name()), fs.getConf());
    // Every move has ended before a failure is thrown, so that none overtakes the undoing.
    List<IOException> failures =
        output.files().entrySet().parallelStream()
            .map(this::tryToMove)
            .filter(Objects::nonNull)
            .toList();
    if (!failures.isEmpty()) throw failures.get(0);
  }

  private @Nullable IOException tryToMove(Map.Entry<String, Path> file) {
    try {
      Storage.rename(fs, file.getValue(), new Path(folder, file.getKey()));
      return null;
    } catch (IOException e) {
      return e;
    }
  }

  /** Puts the earlier result back if publishing was cut short. Safe to cut short too. */
  void undo() throws IOException {
    if (!fs.exists(new Path(staging(), SUMMARY))) return;
    for (String name : arrived()) fs.delete(new Path(folder, name), true);
    fs.delete(new Path(lease.path, INCOMING), false);
    fs.delete(new Path(lease.path, PLAN), false);
    if (!fs.exists(old)) return;
    for (String name : Storage.names(fs, old)) {
      if (!name.equals(SUMMARY)) restore(Storage.child(old, name), Storage.child(folder, name));
    }
    if (fs.exists(new Path(old, SUMMARY)))
      restore(new Path(old, SUMMARY), new Path(folder, SUMMARY));
  }

  /** The names under which the folder can hold only new files, the summary first. */
  private List<String> arrived() throws IOException {
    String incoming = lease.read(INCOMING);
    List<String> names =
        new ArrayList<>(incoming.substring(0, incoming.lastIndexOf('\n') + 1).lines().toList());
    for (String name : lease.read(PLAN).lines().toList()) {
      if (!fs.exists(new Path(staging(), name))) names.add(name);
      // That release did not record whether such a folder was going aside or coming in.
      else if (fs.exists(new Path(old, name)) && fs.exists(new Path(folder, name)))
        throw new InvalidInputException(
            "A run of Winnow 0.1.0 was killed while it moved "
                + Storage.show(new Path(folder, name))
                + ", which may now mix two results. Name another --output, or delete this one.");
    }
    if (!names.isEmpty()) names.add(0, SUMMARY);
    return names;
  }

  /** A move that was cut short leaves a folder in both places, and one file perhaps in both. */
  private void restore(Path from, Path to) throws IOException {
    if (!fs.exists(to)) {
      Storage.rename(fs, from, to);
    } else if (fs.getFileStatus(from).isDirectory()) {
      for (String name : Storage.names(fs, from))
        restore(Storage.child(from, name), Storage.child(to, name));
    } else if (fs.getFileStatus(to).getLen() < fs.getFileStatus(from).getLen()) {
      fs.delete(to, false);
      Storage.rename(fs, from, to);
    }
  }
}
