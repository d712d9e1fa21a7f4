package dev.winnow.spark.internal.io;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/** Opens Hadoop file systems. */
public final class Storage {
  private Storage() {}

  /** The file system of a path. The local one is taken without its side files of checksums. */
  public static FileSystem of(Path path, Configuration hadoop) throws IOException {
    FileSystem fs = path.getFileSystem(hadoop);
    return fs instanceof LocalFileSystem local ? local.getRawFileSystem() : fs;
  }

  /** The path on this machine's disks, if it is one. */
  public static Optional<java.nio.file.Path> local(Path path) {
    return "file".equals(path.toUri().getScheme())
        ? Optional.of(java.nio.file.Path.of(path.toUri().getPath()))
        : Optional.empty();
  }

  /** A file in a folder. Hadoop would take what stands before a colon in its name for a scheme. */
  public static Path child(Path folder, String name) {
    return new Path(folder, new Path(null, null, "./" + name));
  }

  /** Stops at an argument or file name of which Java could not decode every letter. */
  public static void requireSpelt(String text) {
    if (text.indexOf('\ufffd') < 0) return;
    throw Checks.invalid(
        "%s has letters outside the locale's character set, %s. Write the name in UTF-8, and run"
            + " with LC_ALL=C.UTF-8.",
        text.replace('\ufffd', '?'), System.getProperty("sun.jnu.encoding"));
  }

  /**
   * Makes a file in a folder that exists. So a task that outlives a failed run cannot bring back
   * the folders that the run has removed; object stores have none.
   *
   * <p>Hadoop starts a process for each local file that it makes, so those are made directly.
   */
  public static OutputStream create(Path path, Configuration hadoop) throws IOException {
    Optional<java.nio.file.Path> local = local(path);
    if (local.isPresent()) return Files.newOutputStream(local.get());
    FileSystem fs = of(path, hadoop);
    return "hdfs".equals(fs.getUri().getScheme())
        ? fs.createFile(path).overwrite(true).build()
        : fs.create(path, true);
  }

  public static void createFolder(Path path, Configuration hadoop) throws IOException {
    Optional<java.nio.file.Path> local = local(path);
    if (local.isPresent()) Files.createDirectories(local.get());
    else if (!of(path, hadoop).mkdirs(path)) throw new IOException("cannot create " + path);
  }

  /** The names in a folder. Hadoop's local listing fails if a file goes away meanwhile. */
  public static List<String> names(FileSystem fs, Path folder) throws IOException {
    Optional<java.nio.file.Path> local = local(folder);
    if (local.isEmpty())
      return Stream.of(fs.listStatus(folder))
          .map(file -> file.getPath().getName())
          .sorted()
          .toList();
    try (Stream<java.nio.file.Path> files = Files.list(local.get())) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  public static void rename(FileSystem fs, Path from, Path to) throws IOException {
    if (!fs.rename(from, to))
      throw new IOException("cannot rename " + show(from) + " to " + show(to));
  }

  /** A path as the user would type it. */
  public static String show(Path path) {
    java.nio.file.Path here = java.nio.file.Path.of("").toAbsolutePath();
    java.nio.file.Path file = local(path).orElse(null);
    if (file == null) return path.toString();
    return (file.startsWith(here) && !file.equals(here) ? here.relativize(file) : file).toString();
  }

  /** The full form of what the user typed. */
  public static Path parse(String text, Configuration hadoop) {
    try {
      // Hadoop would take what stands before the colon of chr6:25Mb.tsv for a scheme.
      Path path =
          text.contains(":") && !text.contains(":/")
              ? new Path(null, null, text.startsWith("/") ? text : "./" + text)
              : new Path(text);
      return of(path, hadoop).makeQualified(path);
    } catch (IOException | IllegalArgumentException e) {
      throw new InvalidInputException(
          Wording.format(
              "\"%s\" is not a path that Hadoop can open (%s). Check its spelling, and that its"
                  + " file system's connector is on the class path.",
              text, e.getMessage()),
          e);
    }
  }
}
