package dev.winnow.core.network.internal;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;

/** A matrix of scores, as strips that lie in memory or on executors. */
public interface PairScores {
  /** Work on one strip. It may be sent to an executor, and its result sent back. */
  @FunctionalInterface
  interface Kernel<R> extends Serializable {
    R apply(Strip strip);
  }

  int nodes();

  /** The kernel's result for each strip, in order. */
  <R> List<R> map(Kernel<R> kernel);

  /** Tells of an iteration, where those take long. */
  default void progress(Supplier<String> line) {}

  static PairScores of(Strip whole) {
    return new PairScores() {
      @Override
      public int nodes() {
        return whole.rows();
      }

      @Override
      public <R> List<R> map(Kernel<R> kernel) {
        return List.of(kernel.apply(whole));
      }
    };
  }
}
