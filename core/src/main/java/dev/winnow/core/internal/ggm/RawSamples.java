package dev.winnow.core.internal.ggm;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Samples as they were given.
 *
 * @param values by variable, then by sample
 * @param sampleNames what follows "the sample" in a message
 */
public record RawSamples(
    double[][] values, String[] names, IntFunction<String> sampleNames, Batches batches) {
  int samples() {
    return values[0].length;
  }

  DoubleStream cells() {
    return Stream.of(values).flatMapToDouble(Arrays::stream);
  }

  boolean isNeverNegative() {
    return cells().allMatch(x -> x >= 0);
  }

  boolean isWhole() {
    return cells().allMatch(x -> x == Math.rint(x));
  }
}
