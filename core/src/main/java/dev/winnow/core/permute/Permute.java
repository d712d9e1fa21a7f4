package dev.winnow.core.permute;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.OptionNames;
import dev.winnow.core.internal.permute.Calibrated;
import dev.winnow.core.internal.permute.ColumnsPart;
import dev.winnow.core.internal.permute.FeatureTest;
import dev.winnow.core.internal.permute.MatrixPart;
import dev.winnow.core.internal.permute.NullPart;
import dev.winnow.core.internal.permute.PermuteOptions;
import dev.winnow.core.internal.permute.SampleDesign;
import dev.winnow.core.internal.permute.SampleSpreads;
import dev.winnow.core.internal.permute.Shuffling;
import dev.winnow.core.internal.permute.Tile;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Error control that learns the dependence between features from shuffles of the design: Westfall
 * and Young's maxT, and the calibrated post hoc bounds of Blanchard, Neuvial and Roquain (2020).
 *
 * <pre>{@code
 * PermutedTests result = Permute.withDefaults().run(samples, groups);
 * }</pre>
 *
 * <p>A template gives thresholds t<sub>k</sub> from a number λ. For each of N shuffles, ψ is the
 * greatest λ at which the k-th smallest p-value is not below t<sub>k</sub> for any k ≤ K. λ is the
 * ⌊α(N + 1)⌋-th smallest ψ. The features below t<sub>1</sub> are then set aside and λ is found
 * again, up to 10 times. A selection S has at most min over k of (k − 1 + #{p in S at or above
 * t<sub>k</sub>}) false positives.
 *
 * <p>On the same shuffles it agrees with multtest's {@code mt.maxT}, and with sanssouci where αN is
 * whole; sanssouci takes the ⌈αN⌉-th ψ. No variance within the groups gives an infinite t.
 *
 * <p>Instances are immutable: each option returns a copy. Bad input throws {@link
 * InvalidInputException}.
 */
public final class Permute {
  private static final int FEATURES_IN_PART = 10 * 512;

  private final PermuteOptions options;
  private final int @Nullable [] strata;
  private final double @Nullable [][] designs;

  private Permute(PermuteOptions options, int @Nullable [] strata, double @Nullable [][] designs) {
    this.options = options;
    this.strata = strata;
    this.designs = designs;
  }

  /** 1,000 shuffles and the linear template, stepped down, at level 0.05. */
  public static Permute withDefaults() {
    return new Permute(new PermuteOptions(), null, null);
  }

  /**
   * How each feature is tested; by default {@code WELCH} for two groups, and otherwise {@code
   * PEARSON}.
   */
  public Permute statistic(PermuteStatistic value) {
    return with(copy -> copy.statistic = requireNonNull(value));
  }

  /** The sign of the statistics that count; {@code TWO_SIDED} by default. */
  public Permute alternative(Alternative value) {
    return with(copy -> copy.alternative = requireNonNull(value));
  }

  /** The number of shuffles; 1,000 by default. If there are no more, all are used. */
  public Permute permutations(int value) {
    return with(copy -> copy.permutations = value);
  }

  /** The seed of the shuffles; 1 by default. */
  public Permute seed(long value) {
    return with(copy -> copy.seed = value);
  }

  /** The shape of the thresholds; {@code LINEAR} by default. */
  public Permute template(BoundTemplate value) {
    return with(copy -> copy.template = requireNonNull(value));
  }

  /**
   * The number of thresholds. By default {@code LINEAR} has one for each feature, or 1,000 above
   * 100,000 features, and {@code BETA} has 100.
   */
  public Permute kMax(int value) {
    return with(copy -> copy.kMax = value);
  }

  /** Whether to calibrate once, and not step down; not by default. */
  public Permute singleStep(boolean value) {
    return with(copy -> copy.singleStep = value);
  }

  /** The error level; 0.05 by default. */
  public Permute alpha(double value) {
    return with(copy -> copy.alpha = value);
  }

  /** Whether a failed check throws {@link GuaranteeInDoubtException}; not by default. */
  public Permute strict(boolean value) {
    return with(copy -> copy.strict = value);
  }

  /** The ids of the checks that may fail without doubt or a warning; none by default. */
  public Permute accept(String... value) {
    return with(copy -> copy.accept = List.of(value));
  }

  /** A label for each sample. Only those with the same label are shuffled among each other. */
  public Permute strata(int... labels) {
    return new Permute(options.with(copy -> copy.strata = "strata"), labels.clone(), designs);
  }

  /**
   * The shuffled designs themselves, one a row: two groups as 0 and 1, numbers as they are, or for
   * one sample signs. The array is not copied.
   */
  public Permute designs(double[][] shuffled) {
    return new Permute(
        options.with(copy -> copy.permutationFile = "designs"), strata, requireNonNull(shuffled));
  }

  /** Takes a row of features for each sample, and each sample's group or number. */
  public PermutedTests run(double[][] samples, double[] design) {
    return OptionNames.inJava(Permute.class, () -> test(samples, design));
  }

  /** Tests whether each feature's mean is 0, as for paired differences. */
  public PermutedTests runOneSample(double[][] samples) {
    return statistic(PermuteStatistic.ONE_SAMPLE).run(samples, new double[samples.length]);
  }

  /**
   * Takes p-values from a model of one's own: those of the data, and a row of them for each
   * shuffle. NaN among the first is no test.
   */
  public PermutedTests runOnNulls(double[] pValues, double[][] shuffled) {
    return OptionNames.inJava(
        Permute.class,
        () -> with(copy -> copy.nullColumns = "shuffled").calibrate(pValues, shuffled));
  }

  private PermutedTests test(double[][] samples, double[] given) {
    options.checkOnArrays();
    Checks.require(
        given.length == samples.length && (strata == null || strata.length == given.length),
        "There are %s, and the design or the strata have another number. Give each sample one"
            + " value.",
        Wording.count(samples.length, "sample"));
    SampleDesign design =
        SampleDesign.of(options.statistic, given, strata == null ? new int[given.length] : strata);
    for (int s = 0; s < samples.length; s++)
      Checks.require(
          samples[s].length == samples[0].length
              && Arrays.stream(samples[s]).allMatch(Double::isFinite),
          "The sample at index %s has a missing or infinite value, or another length than the"
              + " first. Impute it, or remove its sample or feature.",
          s);
    FeatureTest test =
        new FeatureTest(
            design,
            designs == null
                ? Shuffling.of(design, options)
                : Shuffling.listed(design, designs, options.alpha),
            options.alternative);
    int features = samples[0].length;
    List<MatrixPart> parts =
        Tasks.IN_PARALLEL.map(
            () -> samples,
            (features - 1) / FEATURES_IN_PART + 1,
            (all, part) ->
                new MatrixPart(
                    Vectors.transpose(
                        Stream.of(all)
                            .map(
                                row ->
                                    Arrays.copyOfRange(
                                        row,
                                        part * FEATURES_IN_PART,
                                        Math.min(features, (part + 1) * FEATURES_IN_PART)))
                            .toArray(double[][]::new)),
                    test));
    long tests = parts.stream().mapToLong(MatrixPart::tests).sum();
    Remarks remarks = new Remarks();
    test.review(
        features,
        tests,
        parts.stream().map(part -> part.spreads).reduce(SampleSpreads::plus).orElseThrow(),
        remarks);
    return new PermutedTests(
        Calibrated.of(test, tiles(parts), tests, options),
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.statistics)).toArray(),
        parts,
        test.shuffling.count,
        options,
        options.conclude(remarks));
  }

  private PermutedTests calibrate(double[] pValues, double[][] shuffled) {
    options.checkOnArrays();
    double[] keys = PKey.of(pValues, PScale.P);
    double[][] nulls =
        Stream.of(shuffled).map(own -> PKey.of(own, PScale.P)).toArray(double[][]::new);
    for (double[] own : nulls) {
      Checks.sameLength("p-values of a shuffle", own.length, keys.length);
      Checks.require(
          IntStream.range(0, own.length)
              .noneMatch(i -> Double.isNaN(own[i]) && !Double.isNaN(keys[i])),
          "A test lacks its p-value in some shuffle. Give it one in each, or NaN for its own.");
    }
    Ranking all = Ranking.of(SortedRun.sort(keys));
    Checks.requireTests(all.size() > 0);
    Calibrated calibrated =
        ColumnsPart.calibrate(
            cut -> tiles(List.of(new ColumnsPart(keys, nulls, cut))),
            all.size(),
            nulls.length,
            options);
    Remarks remarks = new Remarks();
    ColumnsPart.check(options, () -> PValueSurvey.of(all), remarks);
    return new PermutedTests(
        calibrated,
        new double[0],
        List.of(new ColumnsPart(keys, new double[0][], 1)),
        nulls.length,
        options,
        options.conclude(remarks));
  }

  /** The shuffles are divided among the cores. */
  private static Partitioned<Tile> tiles(List<? extends NullPart> parts) {
    List<Tile> tiles = Tile.stripes(parts, Runtime.getRuntime().availableProcessors());
    return new Partitioned<>() {
      @Override
      public <R> List<R> map(Kernel<Tile, R> kernel) {
        return tiles.parallelStream().map(kernel::apply).toList();
      }
    };
  }

  private Permute with(Consumer<PermuteOptions> change) {
    return new Permute(options.with(change), strata, designs);
  }
}
