package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.exec.Partitioned;
import java.util.List;
import java.util.function.Supplier;

/** A matrix of scores, as strips that lie in memory or on executors. */
public interface PairScores extends Partitioned<Strip> {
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
      public <R> List<R> map(Partitioned.Kernel<Strip, R> kernel) {
        return List.of(kernel.apply(whole));
      }
    };
  }
}
