package dev.winnow.spark.internal.io;

import dev.winnow.core.InvalidInputException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A file as it was when the run began. */
public record InputFile(URI uri, long length, long modified) implements Serializable {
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
    return new FSDataInputStream(new StoreStream(Storage.of(path(), hadoop), path()));
  }

  public void requireUnchanged(Configuration hadoop) throws IOException {
    try {
      if (equals(of(path(), hadoop))) return;
    } catch (FileNotFoundException e) {
      throw new InvalidInputException(
          name() + " disappeared while it was being read. Run again once nothing moves it.", e);
    }
    throw new InvalidInputException(
        name() + " changed while it was being read. Run again once nothing writes to it.");
  }

  /** Asks for the file itself: some stores give other times in the listing of its folder. */
  public static InputFile of(Path path, Configuration hadoop) throws IOException {
    FileSystem fs = Storage.of(path, hadoop);
    FileStatus status = StoreStream.ask(path, () -> fs.getFileStatus(path));
    return new InputFile(path.toUri(), status.getLen(), status.getModificationTime());
  }

  /** The machines that hold most of a range of the file; none on a local disk or object store. */
  public List<String> hosts(long start, long end, Configuration hadoop) {
    if (Storage.local(path()).isPresent()) return List.of();
    try {
      FileSystem fs = Storage.of(path(), hadoop);
      FileStatus status = new FileStatus(length, false, 1, length, modified, path());
      BlockLocation[] blocks = fs.getFileBlockLocations(status, (start + end) / 2, 1);
      if (blocks == null || blocks.length == 0) return List.of();
      return Stream.of(blocks[0].getHosts()).filter(host -> !host.equals("localhost")).toList();
    } catch (IOException unknown) {
      return List.of();
    }
  }
}
