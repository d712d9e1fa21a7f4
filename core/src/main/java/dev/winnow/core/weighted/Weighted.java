package dev.winnow.core.weighted;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.weighted.Bins;
import dev.winnow.core.internal.weighted.SortedGroups;
import dev.winnow.core.internal.weighted.WeightedProcedure;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * FDR control with weights that are learnt for groups of tests.
 *
 * <pre>{@code
 * WeightedDecisions result = Weighted.withDefaults().byCovariate(pValues, meanExpression);
 * }</pre>
 *
 * <p>The groups or covariate must be independent of the p-values of true nulls. NaN is a missing
 * p-value. Instances are immutable: each option returns a copy. Bad input throws {@link
 * InvalidInputException}.
 */
public final class Weighted {
  private WeightedMethod method = WeightedProcedure.DEFAULT_METHOD;
  private Pi0 pi0 = Pi0.STOREY;
  private PScale scale = PScale.P;
  private double alpha = Checks.DEFAULT_ALPHA;
  private double beta = WeightedProcedure.DEFAULT_BETA;
  private int replicates = WeightedProcedure.DEFAULT_REPLICATES;
  private int folds = WeightedProcedure.DEFAULT_FOLDS;
  private long seed = Checks.DEFAULT_SEED;
  private @Nullable Integer bins;
  private int @Nullable [] foldBy;

  private Weighted() {}

  /** Cross-weighting in five folds, with Storey's shares of nulls, at level 0.05. */
  public static Weighted withDefaults() {
    return new Weighted();
  }

  /** The way to weight; {@code CROSS} by default. */
  public Weighted method(WeightedMethod value) {
    return with(copy -> copy.method = requireNonNull(value));
  }

  /** The estimate of the shares of nulls; Storey's by default. */
  public Weighted pi0(Pi0 value) {
    return with(copy -> copy.pi0 = requireNonNull(value));
  }

  /** The scale of the input; plain p-values by default. */
  public Weighted pScale(PScale value) {
    return with(copy -> copy.scale = requireNonNull(value));
  }

  /** The error level; 0.05 by default. */
  public Weighted alpha(double value) {
    return with(copy -> copy.alpha = value);
  }

  /** The level of the pre-test of {@code SADDOW}; 0.01 by default. */
  public Weighted beta(double value) {
    return with(copy -> copy.beta = value);
  }

  /** The null replicates of that pre-test; 999 by default. */
  public Weighted replicates(int value) {
    return with(copy -> copy.replicates = value);
  }

  /** The folds of {@code CROSS}; 5 by default. */
  public Weighted folds(int value) {
    return with(copy -> copy.folds = value);
  }

  /**
   * A label for each test, such as its chromosome: tests with one label share a fold. By default
   * folds are random.
   */
  public Weighted foldBy(int[] labels) {
    return with(copy -> copy.foldBy = labels.clone());
  }

  /** The seed of the folds and replicates; 1 by default. */
  public Weighted seed(long value) {
    return with(copy -> copy.seed = value);
  }

  /** The quantile bins of a covariate; by default one for every 1,500 tests, and from 2 to 40. */
  public Weighted bins(int value) {
    return with(copy -> copy.bins = value);
  }

  /** Weights the groups that any labels define. */
  public WeightedDecisions byGroup(double[] pValues, int[] groups) {
    Checks.sameLength("groups", groups.length, pValues.length);
    int[] numbers = number(groups);
    return run(PKey.of(pValues, scale), numbers, Arrays.stream(numbers).max().orElse(0) + 1, false);
  }

  /**
   * Weights quantile bins of a covariate. Tests whose covariate is NaN are a group of their own.
   */
  public WeightedDecisions byCovariate(double[] pValues, double[] covariate) {
    Checks.sameLength("covariates", covariate.length, pValues.length);
    double[] keys = PKey.of(pValues, scale);
    SortedRun values =
        SortedRun.sort(
            IntStream.range(0, keys.length)
                .mapToDouble(i -> Double.isNaN(keys[i]) ? Double.NaN : covariate[i] + 0.0)
                .toArray());
    Bins cuts =
        new Bins(
            Ranking.of(values), bins == null ? Bins.usual(values.keys.length) : Bins.check(bins));
    return run(keys, Arrays.stream(covariate).mapToInt(cuts::of).toArray(), cuts.count(), true);
  }

  /** Numbers labels from 0, in their order. */
  private static int[] number(int[] labels) {
    int[] distinct = new IntOpenHashSet(labels).toIntArray();
    Arrays.sort(distinct);
    return Arrays.stream(labels).map(label -> Arrays.binarySearch(distinct, label)).toArray();
  }

  private WeightedDecisions run(double[] keys, int[] groups, int count, boolean covariate) {
    WeightedProcedure procedure =
        new WeightedProcedure(method, pi0, alpha, folds, beta, replicates, seed);
    procedure.checkUse(foldBy != null, bins != null, covariate);
    WeightedProcedure.requireFewGroups(count);
    Checks.require(
        Arrays.stream(keys).anyMatch(key -> !Double.isNaN(key)),
        "There are no tests. Give at least one p-value that is not NaN.");
    double[] tags = procedure.hasFolds() ? folds(procedure, keys) : new double[0];
    return new WeightedDecisions(
        procedure.decide(SortedGroups.of(keys, groups, count, tags), Tasks.IN_PARALLEL, null),
        keys,
        groups,
        tags,
        procedure.guarantee());
  }

  private double[] folds(WeightedProcedure procedure, double[] keys) {
    if (foldBy == null)
      return LongStream.range(0, keys.length).mapToDouble(procedure::foldOf).toArray();
    Checks.sameLength("labels for folds", foldBy.length, keys.length);
    int[] blocks = number(foldBy);
    long[] sizes = new long[Arrays.stream(blocks).max().orElse(0) + 1];
    for (int i = 0; i < keys.length; i++) sizes[blocks[i]] += Double.isNaN(keys[i]) ? 0 : 1;
    int[] assigned = procedure.foldsOf(sizes);
    return Arrays.stream(blocks).mapToDouble(block -> assigned[block]).toArray();
  }

  private Weighted with(Consumer<Weighted> change) {
    Weighted copy = new Weighted();
    copy.method = method;
    copy.pi0 = pi0;
    copy.scale = scale;
    copy.alpha = alpha;
    copy.beta = beta;
    copy.replicates = replicates;
    copy.folds = folds;
    copy.seed = seed;
    copy.bins = bins;
    copy.foldBy = foldBy;
    change.accept(copy);
    return copy;
  }
}
