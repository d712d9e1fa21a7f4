package dev.winnow.spark.internal.io.text;

import dev.winnow.spark.internal.io.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Joins the parts of a text table where no {@link GrowingFile} can. */
final class Concatenation {

  private Concatenation() {}

  /** Takes files of one folder, and returns the one that then holds all their bytes. */
  static Path of(List<Path> parts, FileSystem fs) throws IOException {
    Path first = parts.get(0);
    if (Storage.local(first).isEmpty() && byBlocks(parts, fs)) return first;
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
}
