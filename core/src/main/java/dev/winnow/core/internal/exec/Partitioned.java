package dev.winnow.core.internal.exec;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Data in parts that lie in memory or on executors. The default methods serve parts in memory. */
public interface Partitioned<T> {
  /** Work on one part. It may be sent to an executor, and its result sent back. */
  @FunctionalInterface
  interface Kernel<T, R> extends Serializable {
    R apply(T part);
  }

  /** Joins a result and the next, and may reuse the first. It may be sent to an executor. */
  @FunctionalInterface
  interface Merger<R> extends BinaryOperator<R>, Serializable {}

  /** Adds a part to a running total, which is null before the first. It may go to an executor. */
  @FunctionalInterface
  interface Adder<T, R> extends Serializable {
    R add(@Nullable R total, T part);
  }

  /** Makes new parts, called targets, from the messages that the present parts send them. */
  interface Regrouping<T, M, U> extends Serializable {
    int targets();

    /** A part's messages to the targets from {@code from} up to {@code to}. */
    Iterator<M> send(T part, int from, int to);

    int targetOf(M message);

    /** Takes a target's messages, which come in no fixed order. */
    U receive(int target, Iterator<M> messages);
  }

  /** The kernel's result for each part, in order. All reach the driver, so they must be small. */
  <R> List<R> map(Kernel<T, R> kernel);

  /** The kernel's results, merged in the parts' order. Only the total reaches the driver. */
  default <R> R reduce(Kernel<T, R> kernel, Merger<R> merger) {
    return map(kernel).stream().reduce(merger).orElseThrow();
  }

  /** As {@link #reduce}, for a total that is too large to make anew for each part of a task. */
  default <R> R fold(Adder<T, R> adder, Merger<R> merger) {
    return reduce(part -> adder.add(null, part), merger);
  }

  /** The parts as a change makes them, anew in each pass. */
  default <U> Partitioned<U> view(Kernel<T, U> change) {
    return new Partitioned<>() {
      @Override
      public <R> List<R> map(Kernel<U, R> kernel) {
        return Partitioned.this.map(part -> kernel.apply(change.apply(part)));
      }
    };
  }

  /** A regrouping's targets. In memory they are made one at a time, so that not all need fit. */
  default <M, U> Partitioned<U> regroup(Regrouping<T, M, U> plan) {
    return of(IntStream.range(0, plan.targets()).boxed().toList())
        .view(
            target -> {
              List<M> messages = new ArrayList<>();
              map(part -> plan.send(part, target, target + 1))
                  .forEach(sent -> sent.forEachRemaining(messages::add));
              return plan.receive(target, messages.iterator());
            });
  }

  /** Does work that passes over the parts often. They are made once, and kept only meanwhile. */
  default <R> R whileKept(Function<Partitioned<T>, R> work) {
    return work.apply(of(map(part -> part)));
  }

  static <T> Partitioned<T> of(List<T> parts) {
    return new Partitioned<>() {
      @Override
      public <R> List<R> map(Kernel<T, R> kernel) {
        // No stream, since each of a million small families comes here several times.
        List<R> results = new ArrayList<>(parts.size());
        for (T part : parts) results.add(kernel.apply(part));
        return results;
      }
    };
  }
}
