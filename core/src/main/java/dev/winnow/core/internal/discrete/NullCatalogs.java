package dev.winnow.core.internal.discrete;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A family's tests with their null distributions, as catalogs that lie in memory or on executors.
 * No two share a margin.
 */
public interface NullCatalogs {
  /** Work that may be sent to an executor. */
  @FunctionalInterface
  interface Kernel<T, R> extends Serializable {
    R apply(T part);
  }

  /** The kernel's result for each catalog. */
  <R> List<R> map(Kernel<Catalog, R> kernel);

  /** The kernel's result for each window, in order. */
  <R> List<R> sweep(Windows windows, Kernel<Sweep, R> kernel);

  /** One catalog in memory. Its windows are made one at a time, so its supports need not fit. */
  static NullCatalogs of(Catalog catalog) {
    return new NullCatalogs() {
      @Override
      public <R> List<R> map(Kernel<Catalog, R> kernel) {
        return List.of(kernel.apply(catalog));
      }

      @Override
      public <R> List<R> sweep(Windows windows, Kernel<Sweep, R> kernel) {
        return IntStream.range(0, windows.count())
            .mapToObj(w -> kernel.apply(new Sweep(windows, w, windows.slices(catalog, w, w + 1))))
            .toList();
      }
    };
  }
}
