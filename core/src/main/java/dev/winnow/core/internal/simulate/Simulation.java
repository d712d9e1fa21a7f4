package dev.winnow.core.internal.simulate;

import dev.winnow.core.internal.exec.RandomStreams;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;

/** Data with a known truth, made in chunks that do not depend on who makes them. */
public interface Simulation extends Serializable {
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

  List<Field> truthFields();

  /** Makes the rows {@code from} (inclusive) to {@code to}. */
  void rows(long from, long to, UniformRandomProvider random, Sink sink);

  default long chunks() {
    return (size() + chunkRows() - 1) / chunkRows();
  }

  /** The truth goes row for row with the data, unless these two say otherwise. */
  default long truthChunks() {
    return chunks();
  }

  default void truth(long seed, long chunk, Consumer<Object[]> sink) {
    chunk(seed, chunk, (data, truth) -> sink.accept(truth));
  }

  default void chunk(long seed, long chunk, Sink sink) {
    rows(
        chunk * chunkRows(),
        Math.min(size(), (chunk + 1) * chunkRows()),
        RandomStreams.of(seed, chunk),
        sink);
  }
}
