package dev.winnow.core.internal.simulate;

import dev.winnow.core.internal.exec.RandomStreams;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;

/** Data with a known truth, made in chunks that do not depend on who makes them. */
public interface Simulation extends Serializable {
  Field ID = new Field("id", Long.class);
  Field SIGNAL = new Field("signal", Boolean.class);
  Field P = new Field("p", Double.class);
  Field SOURCE = new Field("source", String.class);
  Field TARGET = new Field("target", String.class);
  Field SOURCE_BLOCK = new Field("source_block", Long.class);
  Field TARGET_BLOCK = new Field("target_block", Long.class);

  /** A column's name, and its type: String, Long, Double or Boolean. */
  record Field(String name, Class<?> type) implements Serializable {}

  /** Takes a row of data and the row of truth that goes with it. */
  @FunctionalInterface
  interface Sink {
    void accept(Object[] data, Object[] truth);
  }

  default int chunkRows() {
    return 4096;
  }

  long size();

  List<Field> dataFields();

  default List<Field> truthFields() {
    return List.of(ID, SIGNAL);
  }

  /** Makes the rows {@code from} (inclusive) to {@code to}. */
  void rows(long from, long to, UniformRandomProvider random, Sink sink);

  default long chunks() {
    return (size() + chunkRows() - 1) / chunkRows();
  }

  /** The truth goes row for row with the data, unless this and {@link #truth} say otherwise. */
  default long truthChunks() {
    return chunks();
  }

  default void truth(long seed, long chunk, Consumer<Object[]> sink) {
    chunk(seed, chunk, (data, truth) -> sink.accept(truth));
  }

  default void chunk(long seed, long chunk, Sink sink) {
    long from = chunk * chunkRows();
    rows(from, Math.min(size(), from + chunkRows()), RandomStreams.of(seed, chunk), sink);
  }
}
