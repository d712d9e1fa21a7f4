package dev.winnow.spark.io;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongPredicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/**
 * The local disk under the scheme {@code faulty}, behaving as an object store does: it renames by
 * copying and deleting file by file, lists times in more detail than it gives them for one file,
 * and fails when it is told to.
 */
public final class Faulty extends RawLocalFileSystem {
  /** The setting without which the bucket {@code locked} refuses to be opened. */
  static final String KEY = "fs.faulty.key";

  /** The number of files that renaming has copied. */
  static final AtomicInteger COPIES = new AtomicInteger();

  /** Runs before a file is copied or deleted. */
  static volatile Callable<?> before = () -> null;

  /** Whether a read up to this offset fails; at 0, whether opening does. */
  static volatile LongPredicate failsAt = offset -> false;

  private URI uri = URI.create("faulty:///");

  static void install(Configuration hadoop) {
    hadoop.set("fs.faulty.impl", Faulty.class.getName());
    hadoop.setBoolean("fs.faulty.impl.disable.cache", true);
    before = () -> null;
    failsAt = offset -> false;
  }

  @Override
  public void initialize(URI name, Configuration hadoop) throws IOException {
    super.initialize(name, hadoop);
    if (!"locked".equals(name.getAuthority())) return;
    if (hadoop.get(KEY) == null) throw new IOException("no credentials");
    uri = URI.create("faulty://locked");
  }

  @Override
  public URI getUri() {
    // The constructor of the superclass asks already.
    return uri == null ? URI.create("faulty:///") : uri;
  }

  private static void interfere() throws IOException {
    try {
      before.call();
    } catch (Exception e) {
      throw new IOException(e);
    }
  }

  private static FileStatus at(FileStatus file, long time) {
    return new FileStatus(
        file.getLen(), file.isDirectory(), 1, file.getBlockSize(), time, file.getPath());
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    FileStatus file = super.getFileStatus(path);
    return at(file, file.getModificationTime() / 1000 * 1000);
  }

  @Override
  public FileStatus[] listStatus(Path folder) throws IOException {
    FileStatus[] files = super.listStatus(folder);
    for (int i = 0; i < files.length; i++)
      files[i] = at(files[i], files[i].getModificationTime() + 123);
    return files;
  }

  @Override
  public BlockLocation[] getFileBlockLocations(FileStatus file, long start, long length) {
    String[] hosts = {start < file.getLen() / 2 ? "front" : "back"};
    return new BlockLocation[] {new BlockLocation(hosts, hosts, start, length)};
  }

  @Override
  public boolean hasPathCapability(Path path, String capability) {
    return false;
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (exists(to)) return false;
    if (getFileStatus(from).isDirectory()) {
      mkdirs(to);
      for (FileStatus child : listStatus(from))
        rename(child.getPath(), new Path(to, child.getPath().getName()));
    } else {
      interfere();
      COPIES.incrementAndGet();
      Files.createDirectories(pathToFile(to).toPath().getParent());
      Files.copy(pathToFile(from).toPath(), pathToFile(to).toPath());
    }
    return delete(from, false);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    if (!exists(path)) return false;
    if (recursive && getFileStatus(path).isDirectory()) {
      for (FileStatus child : listStatus(path)) delete(child.getPath(), true);
    }
    interfere();
    return super.delete(path, recursive);
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    if (failsAt.test(0)) throw new IOException("503 Slow Down");
    FSDataInputStream in = super.open(path, bufferSize);
    return new FSDataInputStream(
        new FSInputStream() {
          @Override
          public int read(byte[] target, int offset, int count) throws IOException {
            if (failsAt.test(in.getPos() + count)) throw new IOException("503 Slow Down");
            return in.read(target, offset, count);
          }

          @Override
          public int read() throws IOException {
            return in.read();
          }

          @Override
          public void seek(long position) throws IOException {
            in.seek(position);
          }

          @Override
          public long getPos() throws IOException {
            return in.getPos();
          }

          @Override
          public boolean seekToNewSource(long position) {
            return false;
          }

          @Override
          public void close() throws IOException {
            in.close();
          }
        });
  }
}
