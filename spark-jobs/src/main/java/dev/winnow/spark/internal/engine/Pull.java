package dev.winnow.spark.internal.engine;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A source of items that gives null at its end. */
@FunctionalInterface
public interface Pull<T> {
  @Nullable T next() throws IOException;

  /** Pulls an item only when asked whether there is one, so a source may reuse its objects. */
  static <T> Iterator<T> iterator(Pull<T> source) {
    return new Iterator<>() {
      private @Nullable T item;
      private boolean ended;

      @Override
      public boolean hasNext() {
        if (item == null && !ended) {
          try {
            item = source.next();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          ended = item == null;
        }
        return !ended;
      }

      @Override
      public T next() {
        if (!hasNext()) throw new NoSuchElementException();
        T next = requireNonNull(item);
        item = null;
        return next;
      }
    };
  }

  /** The items of an iterator, changed one at a time. */
  static <S, T> Iterator<T> map(Iterator<S> items, Function<S, T> change) {
    return iterator(() -> items.hasNext() ? change.apply(items.next()) : null);
  }
}
