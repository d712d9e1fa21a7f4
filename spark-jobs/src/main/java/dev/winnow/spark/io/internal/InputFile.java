package dev.winnow.spark.io.internal;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.Checks;
import dev.winnow.spark.internal.NaturalOrder;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A file as it was when the run began. */
public record InputFile(URI uri, long length, long modified) implements Serializable {
  /** Indexes, checksums and the like, which lie beside data in a folder. */
  private static final Pattern SIDE_FILE =
      Pattern.compile("(?i).*\\.(tbi|csi|gzi|crc|md5|sha256|log|ya?ml|json)");

  public Path path() {
    return new Path(uri);
  }

  public String name() {
    return Storage.show(path());
  }

  public String fullName() {
    return Storage.local(path()).map(Object::toString).orElse(path().toString());
  }

  public FSDataInputStream open(Configuration hadoop) throws IOException {
    return Storage.of(path(), hadoop).open(path(), 1 << 16);
  }

  public void requireUnchanged(Configuration hadoop) throws IOException {
    try {
      if (equals(of(Storage.of(path(), hadoop).getFileStatus(path())))) return;
    } catch (FileNotFoundException e) {
      throw new InvalidInputException(
          name() + " disappeared while it was being read. Run again once nothing moves it.", e);
    }
    throw new InvalidInputException(
        name() + " changed while it was being read. Run again once nothing writes to it.");
  }

  private static InputFile of(FileStatus status) {
    return new InputFile(status.getPath().toUri(), status.getLen(), status.getModificationTime());
  }

  /**
   * The files that the arguments name, in their order; within a folder or glob, in natural order.
   */
  static List<InputFile> list(List<String> inputs, Configuration hadoop) throws IOException {
    Checks.require(!inputs.isEmpty(), "No input is named. Give a file, folder or glob.");
    List<InputFile> files = new ArrayList<>();
    for (String input : asIfQuoted(inputs)) {
      Path path = Storage.parse(input, hadoop);
      FileSystem fs = Storage.of(path, hadoop);
      List<InputFile> found = new ArrayList<>();
      if (fs.exists(path)) {
        Checks.require(
            Storage.local(path)
                .map(file -> Files.isRegularFile(file) || Files.isDirectory(file))
                .orElse(true),
            input
                + " is a pipe or device, and Winnow reads its input twice. Save it to a file"
                + " first.");
        collect(fs, fs.getFileStatus(path), found);
      } else {
        FileStatus[] matches = glob(fs, path);
        for (FileStatus match : matches) {
          if (isData(match)) collect(fs, match, found);
        }
        Checks.require(
            matches.length > 0,
            input + " does not exist. Check the path; it is read as " + path + ".");
      }
      Checks.require(!found.isEmpty(), input + " holds no data files. Name the files themselves.");
      found.sort((a, b) -> NaturalOrder.compare(a.uri.getPath(), b.uri.getPath()));
      files.addAll(found);
    }
    Set<URI> seen = new HashSet<>();
    for (InputFile file : files) {
      Checks.require(
          seen.add(file.uri),
          file.name() + " is named twice, which would double its rows. Name it once.");
    }
    return files;
  }

  /** A glob that the shell has expanded has side files in it, and chr10 before chr2. */
  private static List<String> asIfQuoted(List<String> inputs) {
    List<String> data =
        inputs.stream().filter(input -> !SIDE_FILE.matcher(input).matches()).toList();
    if (data.isEmpty()) return inputs;
    // Many locales sort without regard to punctuation.
    List<String> bare =
        data.stream()
            .map(input -> input.replaceAll("\\p{Punct}", "").toLowerCase(Locale.ROOT))
            .toList();
    boolean expanded =
        Stream.of(data, bare).anyMatch(names -> names.equals(names.stream().sorted().toList()));
    return expanded ? data.stream().sorted(NaturalOrder::compare).toList() : data;
  }

  private static FileStatus[] glob(FileSystem fs, Path pattern) {
    try {
      return Objects.requireNonNullElse(fs.globStatus(pattern), new FileStatus[0]);
    } catch (IOException | IllegalArgumentException e) {
      throw new InvalidInputException(
          Storage.show(pattern)
              + " is neither a file nor a glob that can be listed ("
              + e.getMessage()
              + "). Check the path.",
          e);
    }
  }

  private static void collect(FileSystem fs, FileStatus status, List<InputFile> found)
      throws IOException {
    if (!status.isDirectory()) {
      found.add(of(status));
      return;
    }
    for (FileStatus child : fs.listStatus(status.getPath())) {
      Checks.require(
          !child.getPath().getName().equals("_delta_log"),
          Storage.show(status.getPath())
              + " is a Delta table, whose files include deleted rows. Load it with Spark and call"
              + " Winnow's API, or export it as Parquet.");
      if (isData(child)) collect(fs, child, found);
    }
  }

  private static boolean isData(FileStatus status) {
    String name = status.getPath().getName();
    return !name.startsWith("_")
        && !name.startsWith(".")
        && (status.isDirectory() || !SIDE_FILE.matcher(name).matches());
  }
}
