package dev.winnow.core.weighted;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.internal.assumptions.PValueArray;
import dev.winnow.core.internal.assumptions.TestLayout;
import dev.winnow.core.internal.assumptions.TestRows;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.NumberOrEstimate;
import dev.winnow.core.internal.options.OptionNames;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.weighted.Bins;
import dev.winnow.core.internal.weighted.FoldRows;
import dev.winnow.core.internal.weighted.Folds;
import dev.winnow.core.internal.weighted.SortedGroups;
import dev.winnow.core.internal.weighted.WeightedChecks;
import dev.winnow.core.internal.weighted.WeightedOptions;
import dev.winnow.core.internal.weighted.WeightedProcedure;
import dev.winnow.core.internal.weighted.Weighting;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * FDR control with weights that are learnt for groups of tests.
 *
 * <pre>{@code
 * WeightedDecisions result = Weighted.withDefaults().byCovariate(pValues, meanExpression);
 * }</pre>
 *
 * <p>Weighted BH rejects where p ≤ w·αk/m, with w the test's weight and k the largest number for
 * which k of the m tests do so. {@link WeightedMethod} says how the weights are learnt. The groups
 * or covariate must be independent of the p-values of true nulls. NaN is a missing p-value, and
 * tests with a missing covariate are a group of their own.
 *
 * <p>The default learns each fold's weights on the other folds, as R's IHW does, but the numbers
 * differ: it draws the weights towards 1 where IHW has a penalty, and it estimates the share of
 * nulls, which IHW takes as 1.
 *
 * <p>Instances are immutable: each option returns a copy. Bad input throws {@link
 * InvalidInputException}.
 */
public final class Weighted {
  private final WeightedOptions options;
  private final int[] foldBy;

  private Weighted(WeightedOptions options, int[] foldBy) {
    this.options = options;
    this.foldBy = foldBy;
  }

  /** Cross-weighting in five folds, with Storey's shares of nulls, at level 0.05. */
  public static Weighted withDefaults() {
    return new Weighted(new WeightedOptions(), new int[0]);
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
    return with(copy -> copy.pScale = requireNonNull(value));
  }

  /**
   * Divides the χ² statistics by a λ, such as an LD score intercept, if that is above 1; off by
   * default.
   */
  public Weighted genomicControl(double lambda) {
    return with(copy -> copy.genomicControl = NumberOrEstimate.of(lambda));
  }

  /** Genomic control by the p-values' own λ, which polygenic signal raises too. */
  public Weighted estimateGenomicControl() {
    return with(copy -> copy.genomicControl = NumberOrEstimate.AUTO);
  }

  /** The error level; 0.05 by default. */
  public Weighted alpha(double value) {
    return with(copy -> copy.alpha = value);
  }

  /** Whether a failed check throws {@link GuaranteeInDoubtException}; not by default. */
  public Weighted strict(boolean value) {
    return with(copy -> copy.strict = value);
  }

  /** The ids of the checks that may fail without doubt or a warning; none by default. */
  public Weighted accept(String... ids) {
    return with(copy -> copy.accept = List.of(ids));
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
   * A label for each test, such as its chromosome: tests with one label share a fold. By default a
   * test's fold is drawn from its p-value and its covariate or group, so linked tests need this.
   */
  public Weighted foldBy(int[] labels) {
    return new Weighted(options.with(copy -> copy.foldBy = "labels"), labels.clone());
  }

  /** Draws each test's fold from its index, as {@code --fold-by none} does. */
  public Weighted foldByRow() {
    return new Weighted(options.with(copy -> copy.foldBy = WeightedOptions.BY_ROW), new int[0]);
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
    int count = Arrays.stream(numbers).max().orElse(0) + 1;
    double[] values = Arrays.stream(numbers).asDoubleStream().toArray();
    return with(copy -> copy.groupColumn = "groups")
        .checked(pValues, values, keys -> new Grouping(numbers, count));
  }

  /**
   * Weights quantile bins of a covariate. Tests whose covariate is NaN are a group of their own.
   */
  public WeightedDecisions byCovariate(double[] pValues, double[] covariate) {
    Checks.sameLength("covariates", covariate.length, pValues.length);
    return with(copy -> copy.covariate = "covariate")
        .checked(
            pValues,
            covariate,
            keys -> {
              Ranking values = Ranking.of(SortedRun.sort(Bins.values(keys, covariate)));
              Bins bins =
                  Bins.of(values, requireNonNull(options.forCovariates(values.size()).bins));
              return new Grouping(bins.of(covariate), bins.count());
            });
  }

  /** The group of each test, among so many. */
  private record Grouping(int[] groups, int count) {}

  private WeightedDecisions checked(
      double[] pValues, double[] values, Function<double[], Grouping> grouping) {
    return OptionNames.inJava(
        Weighted.class,
        () -> {
          options.checkOnArrays();
          Remarks remarks = new Remarks();
          PValueArray input = PValueArray.of(pValues, options, remarks);
          return run(input, values, grouping.apply(input.keys()), remarks);
        });
  }

  /** Numbers labels from 0, in their order. */
  private static int[] number(int[] labels) {
    int[] distinct = new IntOpenHashSet(labels).toIntArray();
    Arrays.sort(distinct);
    return Arrays.stream(labels).map(label -> Arrays.binarySearch(distinct, label)).toArray();
  }

  private WeightedDecisions run(
      PValueArray input, double[] values, Grouping grouping, Remarks remarks) {
    double[] keys = input.keys();
    WeightedProcedure.requireFewGroups(grouping.count);
    TestLayout layout = TestLayout.of(keys);
    Checks.requireTests(layout.tests > 0);
    FoldRows rows = new FoldRows(TestRows.of(keys), values, new double[0], number(foldBy));
    Folds folds = folds(layout, rows, remarks);
    double[] tags = folds.assign(rows);
    SortedGroups sorted = SortedGroups.of(keys, grouping.groups, grouping.count, tags);
    WeightedProcedure procedure = new WeightedProcedure(options);
    Weighting weighting = procedure.decide(sorted, Tasks.IN_PARALLEL, null);
    new WeightedChecks(options, input.checks(), layout, Partitioned.of(List.of(rows)), folds)
        .run(sorted, weighting, remarks);
    return new WeightedDecisions(
        weighting,
        weighting.apply(keys, grouping.groups, tags),
        procedure.guarantee(),
        options.conclude(remarks));
  }

  private Folds folds(TestLayout layout, FoldRows rows, Remarks remarks) {
    if (options.foldBy == null)
      return Folds.choose(options, layout, Partitioned.of(List.of(rows)), false, remarks);
    if (options.foldBy.equals(WeightedOptions.BY_ROW)) return Folds.byRow(options);
    double[] keys = rows.tests().keys();
    Checks.sameLength("labels for folds", foldBy.length, keys.length);
    return Folds.byLabel(
        options,
        SortedGroups.sizes(keys, rows.labels(), Arrays.stream(rows.labels()).max().orElse(0) + 1));
  }

  private Weighted with(Consumer<WeightedOptions> change) {
    return new Weighted(options.with(change), foldBy);
  }
}
