package dev.winnow.core.internal.exec;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Runs independent pieces of work on the same data: in this thread, or as Spark tasks with the data
 * broadcast.
 */
public interface Tasks {
  /** One piece. It may be sent to an executor, and its result sent back. */
  @FunctionalInterface
  interface Work<S, R> extends Serializable {
    R run(S shared, int number);
  }

  Tasks IN_TURN =
      new Tasks() {
        @Override
        public <S, R> List<R> map(S shared, int count, Work<S, R> work) {
          return IntStream.range(0, count).mapToObj(number -> work.run(shared, number)).toList();
        }
      };

  /** The results for the numbers below {@code count}, in order. */
  <S, R> List<R> map(S shared, int count, Work<S, R> work);
}
