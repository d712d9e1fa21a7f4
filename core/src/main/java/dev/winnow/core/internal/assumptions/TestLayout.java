package dev.winnow.core.internal.assumptions;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.assumptions.Genome.GenomeStretches;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table's tests in the order in which linked ones lie together: along the genome where their
 * places are known, and else as in the input. Each pass over them is made when it is first needed.
 */
public final class TestLayout {
  /** The tests in one stretch of a {@link NeighbourSample}, on average. */
  public static final int STRETCH = 1024;

  /** Smaller p-values are left out of the design effect, since real signal clusters too. */
  private static final double LEAST_P = 0.0125;

  public final Partitioned<TestRows> parts;
  public final long tests;
  private final long rows;
  private boolean genomeUnread;
  private @Nullable Genome genome;
  private double designEffect = Double.NaN;

  public TestLayout(Partitioned<TestRows> parts, long rows, long tests, boolean hasChromosomes) {
    this.parts = parts;
    this.rows = rows;
    this.tests = tests;
    genomeUnread = hasChromosomes;
  }

  public static TestLayout of(double[] keys) {
    long tests = Arrays.stream(keys).filter(key -> !Double.isNaN(key)).count();
    return new TestLayout(Partitioned.of(List.of(TestRows.of(keys))), keys.length, tests, false);
  }

  /** Null if the tests have no chromosomes. */
  public @Nullable Genome genome() {
    if (genomeUnread) genome = Genome.of(parts);
    genomeUnread = false;
    return genome;
  }

  /** Whether the tests have chromosomes and positions. */
  public boolean hasPlaces() {
    Genome known = genome();
    return known != null && known.hasPositions();
  }

  private @Nullable GenomeStretches stretches(long wanted) {
    return hasPlaces() ? requireNonNull(genome).stretches(wanted) : null;
  }

  /** Puts some rows in their stretches, for a {@link NeighbourSample}. */
  public Kernel<TestRows, OrderedTests> order() {
    GenomeStretches stretches = stretches(tests / STRETCH);
    if (stretches == null) return own -> OrderedTests.at(own.keys(), row -> own.firstRow() + row);
    return own -> new OrderedTests(own.keys(), row -> stretches.of(own, row), own::position);
  }

  /**
   * How many linked tests tell as much as one independent test: the variance of sums over long
   * batches, over what it would be for independent tests. It errs on the high side, and is at least
   * 1.
   */
  public double designEffect() {
    if (Double.isNaN(designEffect))
      designEffect = Math.max(1, 1.5 * (varianceRatio(batchSums()) - 0.6));
    return designEffect;
  }

  /** For each batch in turn: its tests, and the sums of their scores and of the squares. */
  private long[] batchSums() {
    int wanted = (int) Math.max(12, Math.min(200, Math.sqrt((double) tests) / 3));
    GenomeStretches stretches = stretches(wanted);
    int batches = stretches == null ? wanted : stretches.count();
    long batchRows = (rows - 1) / wanted + 1;
    return parts.reduce(
        own -> {
          long[] sums = new long[3 * batches];
          for (int row = 0; row < own.keys().length; row++) {
            if (!(own.keys()[row] > LEAST_P)) continue;
            int batch =
                stretches == null
                    ? (int) ((own.firstRow() + row) / batchRows)
                    : stretches.of(own, row);
            // Follows the χ² statistic closely, and as a whole number sums exactly in any order.
            double room = 1 - own.keys()[row];
            long score = (long) (1000 * room * room * room);
            sums[3 * batch]++;
            sums[3 * batch + 1] += score;
            sums[3 * batch + 2] += score * score;
          }
          return sums;
        },
        Vectors::add);
  }

  /**
   * Second differences of the batches' means cancel any trend, as in a table that is sorted by
   * p-value.
   */
  private static double varianceRatio(long[] sums) {
    int[] filled = IntStream.range(0, sums.length / 3).filter(b -> sums[3 * b] > 0).toArray();
    if (filled.length < 5) return 1;
    double[] sizes = Arrays.stream(filled).mapToDouble(b -> (double) sums[3 * b]).toArray();
    double[] means =
        Arrays.stream(filled).mapToDouble(b -> (double) sums[3 * b + 1] / sums[3 * b]).toArray();
    double mean = Vectors.dot(sizes, means) / Vectors.sum(sizes);
    double variance =
        Arrays.stream(filled).mapToDouble(b -> (double) sums[3 * b + 2]).sum() / Vectors.sum(sizes)
            - mean * mean;
    if (!(variance > 1)) return 1;
    double[] ratios = new double[filled.length - 2];
    for (int b = 0; b < ratios.length; b++) {
      double bend = means[b] - 2 * means[b + 1] + means[b + 2];
      ratios[b] = bend * bend / (1 / sizes[b] + 4 / sizes[b + 1] + 1 / sizes[b + 2]) / variance;
    }
    // A few batches that are full of signal must not count for much.
    double cap = 25 * KeySort.sorted(ratios)[ratios.length / 2];
    return Arrays.stream(ratios).map(ratio -> Math.min(ratio, cap)).average().orElseThrow();
  }
}
