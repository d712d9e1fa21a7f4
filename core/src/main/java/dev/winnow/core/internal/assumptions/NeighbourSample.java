package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.pvalue.KeySort;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Whole stretches of neighbouring tests, drawn by a seed, each in its order. Their number does not
 * grow with the table.
 */
public final class NeighbourSample implements Serializable {
  private static final int WANTED = 100_000;

  /** Where stretches are very unequal, the sample is cut at this size. */
  private static final int MOST = 2 * WANTED;

  /** The uniform number that drew each test's stretch, and so tells stretches apart. */
  final double[] draws;

  final double[] keys;
  final double[] folds;
  private final double[] places;

  private NeighbourSample(double[] draws, double[] keys, double[] folds, double[] places) {
    this.draws = draws;
    this.keys = keys;
    this.folds = folds;
    this.places = places;
  }

  public static NeighbourSample of(Partitioned<OrderedTests> parts, long tests, long seed) {
    double share = (double) WANTED / tests;
    return parts.reduce(own -> draw(own, share, seed), NeighbourSample::merge).inOrder();
  }

  private static NeighbourSample draw(OrderedTests tests, double share, long seed) {
    IntArrayList drawn = new IntArrayList();
    DoubleArrayList draws = new DoubleArrayList();
    long last = 0;
    double draw = RandomStreams.uniform(seed, last);
    for (int row = 0; row < tests.keys().length; row++) {
      if (Double.isNaN(tests.keys()[row])) continue;
      long stretch = tests.stretch().applyAsLong(row);
      if (stretch != last) draw = RandomStreams.uniform(seed, stretch);
      last = stretch;
      if (draw >= share) continue;
      drawn.add(row);
      draws.add(draw);
    }
    int[] rows = drawn.toIntArray();
    double[] folds =
        tests.folds().length == 0 ? new double[rows.length] : KeySort.gather(tests.folds(), rows);
    return new NeighbourSample(
        draws.toDoubleArray(),
        KeySort.gather(tests.keys(), rows),
        folds,
        Arrays.stream(rows).mapToDouble(tests.place()).toArray());
  }

  private NeighbourSample merge(NeighbourSample other) {
    NeighbourSample both =
        new NeighbourSample(
            join(draws, other.draws),
            join(keys, other.keys),
            join(folds, other.folds),
            join(places, other.places));
    return both.keys.length > MOST ? both.inOrder() : both;
  }

  private static double[] join(double[] first, double[] second) {
    return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }

  /**
   * Tests at one place are ordered by a hash, so that neither their keys nor the input's order
   * decide.
   */
  private NeighbourSample inOrder() {
    int[] order = IntStream.range(0, keys.length).toArray();
    IntArrays.mergeSort(
        order,
        (a, b) -> {
          if (draws[a] != draws[b]) return Double.compare(draws[a], draws[b]);
          int byPlace = Double.compare(places[a], places[b]);
          return byPlace != 0 ? byPlace : Long.compare(scramble(keys[a]), scramble(keys[b]));
        });
    int[] kept = Arrays.copyOf(order, Math.min(MOST, order.length));
    return new NeighbourSample(
        KeySort.gather(draws, kept),
        KeySort.gather(keys, kept),
        KeySort.gather(folds, kept),
        KeySort.gather(places, kept));
  }

  private static long scramble(double key) {
    return RandomStreams.hash(0, Double.doubleToLongBits(key));
  }

  /** The share of adjacent tests that lie in one fold. */
  public double shareInOneFold() {
    IntStream pairs = IntStream.range(1, keys.length).filter(i -> draws[i] == draws[i - 1]);
    return pairs.map(i -> folds[i] == folds[i - 1] ? 1 : 0).average().orElse(0);
  }
}
