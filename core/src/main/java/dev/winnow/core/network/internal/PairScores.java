package dev.winnow.core.network.internal;

import dev.winnow.core.internal.Parts;
import java.util.List;
import java.util.function.Supplier;

/** A matrix of scores, as strips that lie in memory or on executors. */
public interface PairScores extends Parts<Strip> {
  int nodes();

  /** Tells of an iteration, where those take long. */
  default void progress(Supplier<String> line) {}

  static PairScores of(Strip whole) {
    return new PairScores() {
      @Override
      public int nodes() {
        return whole.rows();
      }

      @Override
      public <R> List<R> map(Parts.Kernel<Strip, R> kernel) {
        return List.of(kernel.apply(whole));
      }
    };
  }
}
