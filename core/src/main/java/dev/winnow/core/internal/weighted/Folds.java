package dev.winnow.core.internal.weighted;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.assumptions.Genome;
import dev.winnow.core.internal.assumptions.Genome.GenomeStretches;
import dev.winnow.core.internal.assumptions.TestLayout;
import dev.winnow.core.internal.assumptions.TestRows;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each test its fold. Linked tests must share one, or a fold's weights are learnt on copies
 * of its own p-values. Unless rows are all that is left to go by, no fold depends on their order.
 */
public final class Folds implements Serializable {
  /** What the folds are keyed on. */
  public enum FoldBasis {
    /** The method has no folds. */
    ABSENT,
    LABELS,
    CHROMOSOMES,
    /** Long runs of positions. */
    RUNS,
    IDS,
    /** The p-value together with the covariate or group. */
    VALUES,
    /** The place in the input. */
    ROWS
  }

  /** Where chromosomes will not do, the genome is cut into so many runs for each fold. */
  private static final int RUNS_PER_FOLD = 4;

  public final FoldBasis basis;
  private final int count;
  private final long seed;
  private final @Nullable GenomeStretches stretches;

  /** The fold of each label or stretch, where the folds follow those. */
  private final int[] ofBlock;

  private Folds(
      WeightedOptions options,
      FoldBasis basis,
      @Nullable GenomeStretches stretches,
      long[] blockSizes) {
    this.basis = basis;
    this.stretches = stretches;
    count = options.folds;
    seed = options.seed;
    ofBlock = balance(blockSizes, count, seed);
  }

  private static Folds drawn(WeightedOptions options, FoldBasis basis) {
    return new Folds(options, basis, null, new long[0]);
  }

  /** Folds by the place in the input, or none for a method without any. */
  public static Folds byRow(WeightedOptions options) {
    return drawn(options, options.hasFolds() ? FoldBasis.ROWS : FoldBasis.ABSENT);
  }

  /** Takes the tests of each label of {@code --fold-by}. */
  public static Folds byLabel(WeightedOptions options, long[] sizes) {
    Checks.require(
        filled(sizes) >= 2,
        "--fold-by gives all tests one value, so no fold is left to learn on. Name a column with"
            + " several, such as the chromosome.");
    return new Folds(options, FoldBasis.LABELS, null, sizes);
  }

  /**
   * The default: by places on the genome, else by ids, else by values. {@code groupsAreChromosomes}
   * says that each chromosome must reach every fold.
   */
  public static Folds choose(
      WeightedOptions options,
      TestLayout layout,
      Partitioned<FoldRows> rows,
      boolean groupsAreChromosomes,
      Remarks remarks) {
    if (!options.hasFolds()) return byRow(options);
    Folds placed = alongGenome(options, layout, groupsAreChromosomes);
    if (placed != null) return placed;
    FoldTies ties = rows.reduce(FoldTies::new, FoldTies::merge);
    if (ties.idsDiffer()) return drawn(options, FoldBasis.IDS);
    if (ties.valuesDiffer()) return drawn(options, FoldBasis.VALUES);
    remarks.warn(
        "Many tests have the same values and no id, so the folds follow the order of the rows, and"
            + " another order may give other findings. A column named id prevents that.");
    return byRow(options);
  }

  /** Null unless the places divide the tests. */
  private static @Nullable Folds alongGenome(
      WeightedOptions options, TestLayout layout, boolean groupsAreChromosomes) {
    Genome genome = layout.genome();
    if (genome == null) return null;
    long[] sizes = genome.sizes();
    boolean even =
        sizes.length >= 3 && 2 * Arrays.stream(sizes).max().orElseThrow() <= layout.tests;
    if (!genome.hasPositions() || (even && !groupsAreChromosomes))
      return sizes.length < 2 || groupsAreChromosomes
          ? null
          : new Folds(options, FoldBasis.CHROMOSOMES, genome.chromosomes(), sizes);
    GenomeStretches runs =
        genome.stretches(
            (long) options.folds
                * Math.max(RUNS_PER_FOLD, groupsAreChromosomes ? sizes.length : 0));
    long[] runSizes = layout.parts.reduce(rows -> sizes(rows, runs), Vectors::add);
    return filled(runSizes) < 2 ? null : new Folds(options, FoldBasis.RUNS, runs, runSizes);
  }

  private static long[] sizes(TestRows rows, GenomeStretches stretches) {
    long[] sizes = new long[stretches.count()];
    for (int row = 0; row < rows.keys().length; row++) {
      if (!Double.isNaN(rows.keys()[row])) sizes[stretches.of(rows, row)]++;
    }
    return sizes;
  }

  private static long filled(long[] sizes) {
    return Arrays.stream(sizes).filter(size -> size > 0).count();
  }

  /**
   * The fold of each block of dependent tests: the largest blocks first, each into the fold that is
   * smallest so far.
   */
  private static int[] balance(long[] blockSizes, int folds, long seed) {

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
  public double[] assign(FoldRows rows) {
    double[] keys = rows.tests().keys();
    double[] folds = new double[basis == FoldBasis.ABSENT ? 0 : keys.length];
    for (int row = 0; row < folds.length; row++) {
      if (Double.isNaN(keys[row])) continue;
      folds[row] =
          switch (basis) {
            case LABELS -> ofBlock[rows.labels()[row]];
            case CHROMOSOMES, RUNS -> ofBlock[requireNonNull(stretches).of(rows.tests(), row)];
            case IDS, VALUES -> draw(rows.identity(row, basis == FoldBasis.IDS));
            case ROWS, ABSENT -> draw(rows.tests().firstRow() + row);
          };
    }
    return folds;
  }

  private int draw(long identity) {
    return Math.floorMod(RandomStreams.hash(seed, identity), count);
  }
}
