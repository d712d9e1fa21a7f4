package dev.winnow.core.internal.permute;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.permute.PermuteStatistic;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A design as weights on some samples. Their number is a multiple of four, for the loop that sums
 * them.
 */
record Contrast(int[] members, double[] weights, int size, double sign) {
  static final int AT_ONCE = 4;

  /**
   * Of two groups only one is summed: the smaller, or that of the first sample. A design and its
   * mirror then tie exactly.
   */
  static Contrast of(PermuteStatistic statistic, double[] design) {
    int samples = design.length;
    if (statistic == PermuteStatistic.ONE_SAMPLE)
      return padded(IntStream.range(0, samples).toArray(), design, 1);
    if (statistic == PermuteStatistic.PEARSON) {
      double[] centred = FeatureTest.centred(design);
      double length = Math.sqrt(Vectors.dot(centred, centred));
      return padded(
          IntStream.range(0, samples).toArray(),
          Arrays.stream(centred).map(value -> value / length).toArray(),
          1);
    }
    double ones = Vectors.sum(design);
    double group = 2 * ones == samples ? design[0] : 2 * ones < samples ? 1 : 0;
    int[] members = IntStream.range(0, samples).filter(s -> design[s] == group).toArray();
    return padded(members, Arrays.stream(members).mapToDouble(s -> 1).toArray(), 2 * group - 1);
  }

  private static Contrast padded(int[] members, double[] weights, double sign) {
    int length = (members.length + AT_ONCE - 1) / AT_ONCE * AT_ONCE;
    return new Contrast(
        Arrays.copyOf(members, length), Arrays.copyOf(weights, length), members.length, sign);
  }
}
