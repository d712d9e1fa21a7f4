package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Samples as they were given.
 *
 * @param values by variable, then by sample
 * @param sampleNames what follows "the sample" in a message
 */
public record RawSamples(
    double[][] values, String[] names, IntFunction<String> sampleNames, Batches batches) {
  private static final int MOST_NAMED = 40;

  /** Without the variables that never vary, of which it warns. */
  public RawSamples varying(Consumer<String> warnings) {
    int[] constant =
        IntStream.range(0, values.length)
            .filter(v -> Arrays.stream(values[v]).allMatch(x -> x == values[v][0]))
            .toArray();
    if (constant.length == 0) return this;
    String listed =
        Arrays.stream(constant)
                .limit(MOST_NAMED)
                .mapToObj(v -> names[v])
                .collect(Collectors.joining(", "))
            + (constant.length > MOST_NAMED
                ? " and " + Wording.count(constant.length - MOST_NAMED) + " more"
                : "");
    int[] kept =
        IntStream.range(0, values.length)
            .filter(v -> Arrays.binarySearch(constant, v) < 0)
            .toArray();
    Checks.require(
        kept.length >= 3,
        "These variables are constant, and fewer than 3 are left: %s. Give more that vary.",
        listed);
    warnings.accept("These variables are constant, and are left out: " + listed + ".");
    return new RawSamples(
        Arrays.stream(kept).mapToObj(v -> values[v]).toArray(double[][]::new),
        Arrays.stream(kept).mapToObj(v -> names[v]).toArray(String[]::new),
        sampleNames,
        batches);
  }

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
