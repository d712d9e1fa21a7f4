package dev.winnow.core.internal.blockmodel;

import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;

/**
 * Where a search does its work: in one thread, as tasks that each hold a small graph, or on a large
 * graph's strips.
 */
public interface Workers {
  /** One start, or another piece of work on the whole graph. It may be sent to an executor. */
  @FunctionalInterface
  interface Job<R> extends Serializable {
    R run(PairScores scores);
  }

  /** A change of each score. It may be sent to an executor. */
  @FunctionalInterface
  interface Change extends DoubleUnaryOperator, Serializable {}

  PairScores scores();

  /** The same workers on changed scores. */
  Workers changed(Change change);

  /** Each job's result, in order. */
  default <R> List<R> each(List<Job<R>> jobs) {
    return jobs.stream().map(job -> job.run(scores())).toList();
  }

  /**
   * Does a stage of the search, unless an interrupted run left its result. Stages come in a fixed
   * order.
   */
  default <R extends Serializable> R stage(String name, Supplier<R> work) {
    return work.get();
  }

  static Workers local(Strip whole) {
    return new Workers() {
      @Override
      public PairScores scores() {
        return PairScores.of(whole);
      }

      @Override
      public Workers changed(Change change) {
        return local(whole.map(change));
      }
    };
  }
}
