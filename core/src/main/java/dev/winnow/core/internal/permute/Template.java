package dev.winnow.core.internal.permute;

import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.permute.BoundTemplate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A template of K thresholds for m tests (Blanchard, Neuvial and Roquain 2020). */
record Template(BoundTemplate shape, long tests, int size) {
  private static final int MOST_LINEAR = 100_000;
  private static final int LINEAR_BEYOND = 1000;
  private static final int BETA = 100;

  /** {@code size} is null for the default. */
  static Template of(BoundTemplate shape, long tests, @Nullable Integer size) {
    long usual = shape == BoundTemplate.BETA ? BETA : tests <= MOST_LINEAR ? tests : LINEAR_BEYOND;
    return new Template(shape, tests, (int) Math.min(tests, size == null ? usual : size));
  }

  /** The key of u<sub>k</sub>(p): the λ at which the k-th threshold is p. It falls with k. */
  double score(long k, double key) {
    return shape == BoundTemplate.LINEAR
        ? PKey.times(key, (double) tests / k)
        : TailKeys.beta(key, (double) k, (double) (tests + 1 - k));
  }

  /** ψ, the least score of the smallest keys, which ascend. */
  double pivot(double[] smallest) {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 1; k <= Math.min(size, smallest.length); k++)
      least = Math.min(least, score(k, smallest[k - 1]));
    return least;
  }

  /**
   * The least key whose score is not under λ. It is found by bisection, so that a p-value that ties
   * with it is not taken to be below.
   */
  double threshold(int k, double lambda) {
    if (lambda == PKey.ZERO) return lambda;
    if (score(k, 1) < lambda) return Math.nextUp(1.0);
    boolean tiny = score(k, Double.MIN_NORMAL) >= lambda;
    // The bits of keys ascend with them, and those of tiny ones, which are negative, descend.
    long below = Double.doubleToLongBits(tiny ? PKey.ZERO : Double.MIN_NORMAL);
    long reached = Double.doubleToLongBits(tiny ? Math.log10(Double.MIN_NORMAL) : 1);
    while (Math.abs(reached - below) > 1) {
      long middle = below + (reached - below) / 2;
      if (score(k, Double.longBitsToDouble(middle)) < lambda) below = middle;
      else reached = middle;
    }
    return Double.longBitsToDouble(reached);
  }

  TemplateBound bound(double lambda) {
    double[] thresholds =
        IntStream.rangeClosed(1, size).mapToDouble(k -> threshold(k, lambda)).toArray();
    for (int k = 1; k < size; k++) thresholds[k] = Math.max(thresholds[k], thresholds[k - 1]);
    return new TemplateBound(thresholds);
  }
}
