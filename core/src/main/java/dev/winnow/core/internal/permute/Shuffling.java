package dev.winnow.core.internal.permute;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.permute.PermuteStatistic;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** The shuffled designs. Each is listed, or else comes from the seed and its number alone. */
public final class Shuffling implements Serializable {
  private static final int USUAL = 1000;

  public final int count;

  /** Whether these are all the distinct designs but the observed one. */
  public final boolean exhaustive;

  private final SampleDesign design;
  private final int[][] strata;
  private final long seed;
  private final double[][] listed;

  private Shuffling(
      SampleDesign design, int count, long seed, double[][] listed, boolean exhaustive) {
    this.design = design;
    this.count = count;
    this.seed = seed;
    this.listed = listed;
    this.exhaustive = exhaustive;
    strata = design.members().toArray(int[][]::new);
  }

  public static Shuffling of(SampleDesign design, PermuteOptions options) {
    int count = requireNonNullElse(options.permutations, USUAL);
    List<double[]> all = distinct(design, count + 1);
    if (all.size() > count + 1) {
      requireEnough(count, options.alpha, "Give more with --permutations");
      return new Shuffling(design, count, options.seed, new double[0][], false);
    }
    double[][] others =
        all.stream().filter(own -> !Arrays.equals(own, design.values)).toArray(double[][]::new);
    Checks.require(
        others.length > 0,
        "The design is the same within each stratum, so its effect cannot be told from theirs. Give"
            + " strata in which it varies.");
    requireEnough(
        others.length,
        options.alpha,
        design.members().size() > 1
            ? "The design has no more within its strata. Give more samples or fewer strata"
            : "The design has no more. Give more samples");
    return new Shuffling(design, others.length, 0, others, true);
  }

  /**
   * Takes designs as {@link SampleDesign} holds them. Each must be one that a shuffle could give.
   */
  public static Shuffling listed(SampleDesign design, double[][] designs, double alpha) {
    requireEnough(designs.length, alpha, "Give more of them");
    Checks.require(
        designs.length <= PermuteOptions.MOST_PERMUTATIONS,
        "There are %,d shuffles. Give at most %,d.",
        designs.length,
        PermuteOptions.MOST_PERMUTATIONS);
    Shuffling shuffling = new Shuffling(design, designs.length, 0, designs, false);
    for (int b = 0; b < designs.length; b++)
      Checks.require(
          shuffling.isPossible(designs[b]),
          "The shuffle number %,d is not one of the design. Give each %s.",
          b + 1,
          design.statistic == PermuteStatistic.ONE_SAMPLE
              ? "sample a sign, 1 or -1"
              : shuffling.strata.length > 1
                  ? "stratum its own values in another order"
                  : "the design's values in another order");
    return shuffling;
  }

  private boolean isPossible(double[] other) {
    if (other.length != design.samples()) return false;
    if (design.statistic == PermuteStatistic.ONE_SAMPLE)
      return Arrays.stream(other).allMatch(sign -> Math.abs(sign) == 1);
    return Stream.of(strata)
        .allMatch(
            own -> {
              double[] wanted = KeySort.sorted(KeySort.gather(design.values, own));
              double[] found = KeySort.sorted(KeySort.gather(other, own));
              // A file may have fewer digits than the design.
              return found.length == wanted.length
                  && IntStream.range(0, own.length)
                      .allMatch(s -> Math.abs(found[s] - wanted[s]) <= 1e-6 * Math.abs(wanted[s]));
            });
  }

  /** The rank r = ⌊α(N + 1)⌋ among N shuffles that sets λ. */
  static int rank(int count, double alpha) {
    return BigDecimal.valueOf(alpha).multiply(BigDecimal.valueOf(count + 1L)).intValue();
  }

  public static void requireEnough(int count, double alpha, String remedy) {
    Checks.require(
        rank(count, alpha) > 0,
        "The level %s needs at least %,d shuffles, and there are %,d. %s, or a higher --alpha.",
        Wording.plain(alpha),
        (long) Math.ceil(1 / alpha - 1e-9) - 1,
        count,
        remedy);
  }

  /** The distinct designs, up to one more than so many. */
  private static List<double[]> distinct(SampleDesign design, int most) {
    boolean signs = design.statistic == PermuteStatistic.ONE_SAMPLE;
    List<int[]> strata = design.members();
    double[] values = design.values.clone();
    for (int[] own : strata) {
      double[] sorted = KeySort.sorted(KeySort.gather(values, own));
      for (int s = 0; s < own.length; s++) values[own[s]] = sorted[s];
    }
    List<double[]> all = new ArrayList<>();
    do all.add(values.clone());
    while (all.size() <= most
        && (signs ? nextSigns(values) : strata.stream().anyMatch(own -> nextOrder(values, own))));
    return all;
  }

  /** Counts on in binary; false after the last. */
  private static boolean nextSigns(double[] signs) {
    for (int s = 0; s < signs.length; s++) {
      signs[s] = -signs[s];
      if (signs[s] < 0) return true;
    }
    return false;
  }

  /**
   * Puts the values at some places in their next lexical order; after the last, in the first again,
   * and returns false.
   */
  private static boolean nextOrder(double[] values, int[] places) {
    int pivot = places.length - 2;
    while (pivot >= 0 && values[places[pivot]] >= values[places[pivot + 1]]) pivot--;
    if (pivot >= 0) {
      int larger = places.length - 1;
      while (values[places[larger]] <= values[places[pivot]]) larger--;
      DoubleArrays.swap(values, places[pivot], places[larger]);
    }
    for (int i = pivot + 1, j = places.length - 1; i < j; i++, j--)
      DoubleArrays.swap(values, places[i], places[j]);
    return pivot >= 0;
  }

  double[] design(int number) {
    if (listed.length > 0) return listed[number];
    UniformRandomProvider random = RandomStreams.of(seed, number);
    double[] values = design.values.clone();
    if (design.statistic == PermuteStatistic.ONE_SAMPLE) {
      Arrays.setAll(values, s -> random.nextBoolean() ? 1 : -1);
      return values;
    }
    for (int[] own : strata) {
      for (int s = own.length - 1; s > 0; s--)
        DoubleArrays.swap(values, own[s], own[random.nextInt(s + 1)]);
    }
    return values;
  }
}
