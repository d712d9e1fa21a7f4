package dev.winnow.spark.internal.graph;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.blockmodel.Stages;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.Storage;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The results of a search's stages, each in a file. A search is deterministic, so it resumes by
 * reading them in place of the work.
 */
final class Checkpoint implements Stages {
  private static final ObjectInputFilter OWN_CLASSES =
      ObjectInputFilter.Config.createFilter("dev.winnow.core.**;java.lang.*;java.util.TreeMap;!*");

  /**
   * Stages are serialised internal classes, so this rises whenever one of those moves or changes.
   */
  private static final int VERSION = 3;

  private static final String PREFIX = "winnow-stage-";

  private final Engine engine;
  private final Configuration hadoop;
  private final @Nullable Path folder;
  private final long identity;
  private int stages;

  /**
   * {@code identity} is a hash of all that the search depends on. Without a folder nothing is
   * saved.
   */
  Checkpoint(Engine engine, @Nullable String folder, boolean resume, long identity) {
    this.engine = engine;
    hadoop = engine.hadoop();
    this.folder = folder == null ? null : Storage.parse(folder, hadoop);
    this.identity = RandomStreams.hash(identity, VERSION);
    if (!resume) remove();
  }

  @Override
  public <R extends Serializable> R run(String name, Supplier<R> work) {
    return engine.step(name, () -> resumeOrSave(name, work));
  }

  @Override
  public void note(Supplier<String> line) {
    engine.note(line.get());
  }

  private <R extends Serializable> R resumeOrSave(String name, Supplier<R> work) {
    if (folder == null) return work.get();
    Path file = new Path(folder, PREFIX + ++stages);
    try {
      FileSystem fs = Storage.of(file, hadoop);
      if (fs.exists(file)) {
        engine.note(name + ": resumed from the checkpoint.");
        return read(fs, file);
      }
      R result = work.get();
      Storage.createFolder(folder, hadoop);
      Path unfinished = file.suffix(".part");
      try (ObjectOutputStream out =
          new ObjectOutputStream(new BufferedOutputStream(Storage.create(unfinished, hadoop)))) {
        out.writeLong(identity);
        out.writeObject(result);
      }
      Storage.rename(fs, unfinished, file);
      return result;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "BanSerializableRead"})
  private <R> R read(FileSystem fs, Path file) {
    String remedy = ". Run without --resume to start afresh.";
    try (InputStream bytes = fs.open(file);
        ObjectInputStream in = new ObjectInputStream(new BufferedInputStream(bytes))) {
      in.setObjectInputFilter(OWN_CLASSES);
      Checks.require(
          in.readLong() == identity,
          "The checkpoint "
              + Storage.show(file.getParent())
              + " is of another input, other options or another version of Winnow"
              + remedy);
      return (R) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new InvalidInputException(
          "The checkpoint " + Storage.show(file) + " is damaged" + remedy, e);
    }
  }

  /** Deletes the stages, and the folder if nothing else is in it. */
  void remove() {
    if (folder == null) return;
    try {
      FileSystem fs = Storage.of(folder, hadoop);
      if (!fs.exists(folder)) return;
      for (String name : Storage.names(fs, folder)) {
        if (name.startsWith(PREFIX)) fs.delete(new Path(folder, name), false);
      }
      if (Storage.names(fs, folder).isEmpty()) fs.delete(folder, false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
