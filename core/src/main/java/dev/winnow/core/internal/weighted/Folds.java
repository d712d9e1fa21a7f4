package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.options.Checks;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Gives each test its fold: by its label, where dependent tests share one, or else by the seed and
 * its place in the input.
 */
public final class Folds implements Serializable {
  /** The number of folds; 0 for a method without any. */
  private final int count;

  private final long seed;

  /** The fold of each label; empty unless the folds follow labels. */
  private final int[] ofLabel;

  private Folds(int count, long seed, int[] ofLabel) {
    this.count = count;
    this.seed = seed;
    this.ofLabel = ofLabel;
  }

  /** Takes the tests of each label of {@code --fold-by}, if that is given. */
  public static Folds of(WeightedOptions options, long[] labelSizes) {
    int[] ofLabel =
        options.foldBy == null ? new int[0] : balance(labelSizes, options.folds, options.seed);
    return new Folds(options.hasFolds() ? options.folds : 0, options.seed, ofLabel);
  }

  /**
   * The fold of each block of dependent tests: the largest blocks first, each into the fold that is
   * smallest so far.
   */
  private static int[] balance(long[] blockSizes, int folds, long seed) {
    Checks.require(
        Arrays.stream(blockSizes).filter(size -> size > 0).count() >= 2,
        "--fold-by gives all tests one value, so no fold is left to learn on. Name a column with"
            + " several, such as the chromosome.");
    int[] order = IntStream.range(0, blockSizes.length).toArray();
    IntArrays.mergeSort(
        order,
        (a, b) ->
            blockSizes[a] != blockSizes[b]
                ? Long.compare(blockSizes[b], blockSizes[a])
                : Long.compare(RandomStreams.hash(seed, a), RandomStreams.hash(seed, b)));
    long[] loads = new long[folds];
    int[] assigned = new int[blockSizes.length];
    for (int block : order) {
      for (int fold = 1; fold < folds; fold++) {
        if (loads[fold] < loads[assigned[block]]) assigned[block] = fold;
      }
      loads[assigned[block]] += blockSizes[block];
    }
    return assigned;
  }

  /** The folds of consecutive rows, as tags for their keys; empty for a method without folds. */
  public double[] assign(double[] keys, long firstRow, int[] labels) {
    double[] folds = new double[count == 0 ? 0 : keys.length];
    for (int row = 0; row < folds.length; row++) {
      if (Double.isNaN(keys[row])) continue;
      folds[row] =
          ofLabel.length > 0
              ? ofLabel[labels[row]]
              : Math.floorMod(RandomStreams.hash(seed, firstRow + row), count);
    }
    return folds;
  }
}
