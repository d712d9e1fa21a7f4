package dev.winnow.spark.internal.io.text;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.winnow.spark.internal.io.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Joins the parts of a text table in the quickest way that their file system allows. */
final class Concatenation {
  /** The file beside the parts on which a write at an offset is tried. */
  static final String PROBE = "probe";

  private Concatenation() {}

  /** Takes files of one folder, and returns the one that then holds all their bytes. */
  static Path of(List<Path> parts, FileSystem fs) throws IOException {
    Path first = parts.get(0);
    boolean local = Storage.local(first).isPresent();
    if (local ? atOffsets(parts) : byBlocks(parts, fs)) return first;
    Path whole = new Path(first.getParent(), "whole");
    try (OutputStream out = Storage.create(whole, fs.getConf())) {
      for (Path part : parts) {
        try (InputStream in = fs.open(part)) {
          in.transferTo(out);
        }
        fs.delete(part, false);
      }
    }
    return whole;
  }

  /** HDFS joins files without moving a byte, except in encrypted folders. */
  private static boolean byBlocks(List<Path> parts, FileSystem fs) throws IOException {
    Path first = parts.get(0);
    if (!fs.hasPathCapability(first, CommonPathCapabilities.FS_CONCAT)) return false;
    List<Path> others = new ArrayList<>();
    for (Path part : parts.subList(1, parts.size())) {
      if (fs.getFileStatus(part).getLen() > 0) others.add(part);
    }
    long before = fs.getFileStatus(first).getLen();
    try {
      if (!others.isEmpty()) fs.concat(first, others.toArray(Path[]::new));
      return true;
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException refused) {
      if (fs.getFileStatus(first).getLen() != before) throw refused;
      return false;
    }
  }

  /** On a local disk the first part grows, and the operating system copies. */
  private static boolean atOffsets(List<Path> parts) throws IOException {
    List<java.nio.file.Path> files =
        parts.stream().map(part -> Storage.local(part).orElseThrow()).toList();
    if (!takesOffsets(files.get(0).resolveSibling(PROBE))) return false;
    long[] starts = new long[files.size()];
    for (int p = 1; p < starts.length; p++)
      starts[p] = starts[p - 1] + Files.size(files.get(p - 1));
    IntStream.range(1, starts.length)
        .parallel()
        .forEach(p -> moveInto(files.get(p), files.get(0), starts[p]));
    return true;
  }

  /** A mounted object store, such as a Unity Catalog volume, takes each file in one stream only. */
  private static boolean takesOffsets(java.nio.file.Path probe) {
    try {
      Files.write(probe, new byte[1]);
      try (FileChannel out = FileChannel.open(probe, WRITE)) {
        out.write(ByteBuffer.allocate(1), 2);
        out.write(ByteBuffer.allocate(1), 1);
      }
      return Files.size(probe) == 3;
    } catch (IOException | UnsupportedOperationException refused) {
      return false;
    }
  }

  private static void moveInto(java.nio.file.Path part, java.nio.file.Path whole, long offset) {
    try (FileChannel in = FileChannel.open(part, READ, DELETE_ON_CLOSE);
        FileChannel out = FileChannel.open(whole, WRITE)) {
      out.position(offset);
      for (long done = 0; done < in.size(); ) done += in.transferTo(done, in.size() - done, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
