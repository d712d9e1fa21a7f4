package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Checks that few values are tied. No transform parts them, so a variable with many tells only part
 * of what joins its neighbours, and the rest shows as edges between those.
 */
final class ZerosCheck {
  /** The mean share of a variable's values that may equal its least. */
  private static final double MOST_ZEROS = 0.05;

  /** The mean share that may equal its commonest, wherever that lies. */
  private static final double MOST_TIED = 0.3;

  /** Plain correlations are conditioned on nothing, and suffer only from the skew that is left. */
  private static final double MOST_FOR_CORRELATIONS = 0.3;

  /** The mean share of a variable's variance that may come from counting. */
  private static final double MOST_NOISE = 0.15;

  private ZerosCheck() {}

  /** Takes the values by variable, as they were given. */
  static void run(double[][] values, boolean correlations, Remarks remarks) {
    int[] used = Vectors.spaced(values[0].length, NormalityCheck.MOST_SAMPLES);
    double[] zeros = new double[values.length];
    double[] tied = new double[values.length];
    for (int v = 0; v < values.length; v++) {
      double[] sorted = KeySort.sorted(KeySort.gather(values[v], used));
      for (int from = 0, to = 0; from < sorted.length; from = to) {
        while (to < sorted.length && sorted[to] == sorted[from]) to++;
        double share = (to - from - 1.0) / (sorted.length - 1);
        if (from == 0 || sorted[from] == 0) zeros[v] = Math.max(zeros[v], share);
        tied[v] = Math.max(tied[v], share);
      }
    }
    double meanZeros = Vectors.sum(zeros) / values.length;
    double meanTied = Vectors.sum(tied) / values.length;
    double allowed = correlations ? MOST_FOR_CORRELATIONS : MOST_ZEROS;
    String figure =
        Wording.format(
            "On average %.0f%% of a variable's values are zero or its least, and %.0f%% are its"
                + " commonest.",
            100 * meanZeros, 100 * meanTied);
    if (meanZeros <= allowed && meanTied <= MOST_TIED) {
      remarks.pass(Assumption.ZEROS, figure);
      return;
    }
    remarks.fail(
        Assumption.ZEROS,
        figure
            + " No transform parts such ties, and they give false edges. Leave out the variables"
            + " that have many.",
        SampleChecks.sortedPlot(
            "Tied values",
            "The variables, by their share of tied values.",
            "Variable",
            "Share of its values",
            meanZeros > allowed ? zeros : tied,
            0));
  }

  /**
   * Counting adds the variance 1 / count to a logarithm, and that noise hides a variable as ties
   * do.
   */
  static void ofCounts(double[][] counts, double[] depths, Remarks remarks) {
    double noise =
        Stream.of(counts).mapToDouble(column -> noiseShare(column, depths)).average().orElseThrow();
    if (noise > MOST_NOISE)
      remarks.fail(
          Assumption.ZEROS,
          Wording.format(
              "The counts are so low that counting alone makes %.0f%% of a variable's variance on"
                  + " average, which gives false edges. Leave out the variables with low counts.",
              100 * noise));
  }

  private static double noiseShare(double[] counts, double[] depths) {
    double[] logs =
        IntStream.range(0, counts.length)
            .mapToDouble(s -> Math.log((counts[s] + 0.5) / depths[s]))
            .toArray();
    double variance = Variables.product(logs, logs) - Math.pow(Vectors.sum(logs) / logs.length, 2);
    double noise = Arrays.stream(counts).map(count -> 1 / (count + 1)).average().orElseThrow();
    return noise >= variance ? 1 : noise / variance;
  }
}
