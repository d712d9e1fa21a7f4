package dev.winnow.core.internal.exec;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Runs independent pieces of work on the same data: in this process, or as Spark tasks with the
 * data broadcast.
 */
public interface Tasks {
  Tasks IN_TURN = local(false);

  /** Uses the common fork-join pool. */
  Tasks IN_PARALLEL = local(true);

  /** One piece of work. It may be sent to an executor, and its result sent back. */
  @FunctionalInterface
  interface Work<S, R> extends Serializable {
    R run(S shared, int number);
  }

  /** A value that goes to each executor once, however many tasks refer to it. */
  @FunctionalInterface
  interface Shared<S> extends Supplier<S>, Serializable {}

  <S> Shared<S> share(S value);

  /** The results for the numbers below {@code count}, in order. */
  <S, R> List<R> map(Shared<S> shared, int count, Work<S, R> work);

  /** Like {@link #map}, for pieces that are too small for a task each: so many share a task. */
  default <S, R> List<R> mapInBatches(Shared<S> shared, int count, int batch, Work<S, R> work) {
    Work<S, List<R>> task =
        (data, t) -> {
          List<R> results = new ArrayList<>();
          for (int number = t * batch; number < Math.min(count, (t + 1) * batch); number++)
            results.add(work.run(data, number));
          return results;
        };
    return map(shared, (count - 1) / batch + 1, task).stream().flatMap(List::stream).toList();
  }

  private static Tasks local(boolean parallel) {
    return new Tasks() {
      @Override
      public <S> Shared<S> share(S value) {
        return () -> value;
      }

      @Override
      public <S, R> List<R> map(Shared<S> shared, int count, Work<S, R> work) {
        IntStream numbers = IntStream.range(0, count);
        return (parallel ? numbers.parallel() : numbers)
            .mapToObj(number -> work.run(shared.get(), number))
            .toList();
      }
    };
  }
}
