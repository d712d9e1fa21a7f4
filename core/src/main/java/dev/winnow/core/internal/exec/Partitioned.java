package dev.winnow.core.internal.exec;

import java.io.Serializable;
import java.util.List;
import java.util.function.BinaryOperator;

/** Data in parts that lie in memory or on executors. */
public interface Partitioned<T> {
  /** Work on one part. It may be sent to an executor, and its result sent back. */
  @FunctionalInterface
  interface Kernel<T, R> extends Serializable {
    R apply(T part);
  }

  /** The kernel's result for each part, in order. */
  <R> List<R> map(Kernel<T, R> kernel);

  /** Joins two results, and may reuse the first. It may be sent to an executor. */
  @FunctionalInterface
  interface Merger<R> extends BinaryOperator<R>, Serializable {}

  /** The kernel's results, merged in any order. */
  default <R> R reduce(Kernel<T, R> kernel, Merger<R> merger) {
    return map(kernel).stream().reduce(merger).orElseThrow();
  }

  static <T> Partitioned<T> of(List<T> parts) {
    return new Partitioned<>() {
      @Override
      public <R> List<R> map(Kernel<T, R> kernel) {
        return parts.stream().map(kernel::apply).toList();
      }
    };
  }
}
