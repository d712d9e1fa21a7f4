package dev.winnow.core.ggm;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.ggm.Batches;
import dev.winnow.core.internal.ggm.GgmOptions;
import dev.winnow.core.internal.ggm.PairStatistics;
import dev.winnow.core.internal.ggm.PreparedSamples;
import dev.winnow.core.internal.ggm.RawSamples;
import dev.winnow.core.internal.ggm.Variables;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.NumberOrEstimate;
import dev.winnow.core.internal.options.OptionNames;
import dev.winnow.core.internal.options.SizeRange;
import dev.winnow.core.network.Network;
import dev.winnow.core.network.NetworkAlgorithm;
import dev.winnow.core.network.NetworkFit;
import dev.winnow.core.network.ScoreModel;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Finds the pairs of variables that depend on each other given all others, in a Gaussian graphical
 * model, with empirical control of the false discovery rate. Kilian, Rebafka and Villers (2024),
 * arXiv:2402.19021.
 *
 * <pre>{@code
 * GgmFit fit = Ggm.withDefaults().fit(samples);
 * boolean linked = fit.isEdge(3, 7);
 * }</pre>
 *
 * <p>Each pair gets a score that is about standard normal where its partial correlation is 0;
 * {@link GgmStatistic} names the scores. By default {@link dev.winnow.core.network.Network}'s block
 * model then picks the edges, with blocks that are found from the scores' sizes alone. Plain
 * correlations go to BH instead. Variables that are not normal are first transformed; see {@link
 * GgmTransform}. A missing cell, and a variable that is constant or a copy of another, are refused.
 *
 * <p>The scores are those of R's SILGGM, except that the lasso is run to convergence and on
 * standardised variables, so that no result depends on the variables' units.
 *
 * <p>Instances are immutable: each option returns a copy. Bad input throws {@link
 * InvalidInputException}.
 */
public final class Ggm {
  private final GgmOptions options;

  private Ggm(GgmOptions options) {
    this.options = options;
  }

  /** Ren's statistic and the block model, at level 0.05. */
  public static Ggm withDefaults() {
    return new Ggm(new GgmOptions());
  }

  /** The score of a pair; {@code REN} by default. */
  public Ggm statistic(GgmStatistic value) {
    return with(copy -> copy.statistic = requireNonNull(value));
  }

  /**
   * The way to choose edges; by default {@code NSBM}, and for correlations {@code BH} unless an
   * option of the block model is set.
   */
  public Ggm test(GgmTest value) {
    return with(copy -> copy.test = requireNonNull(value));
  }

  /**
   * What is done to the variables first; {@code AUTO} by default, which leaves Gaussian data alone.
   */
  public Ggm transform(GgmTransform value) {
    return with(copy -> copy.transform = requireNonNull(value));
  }

  /** The false discovery rate; 0.05 by default. */
  public Ggm alpha(double value) {
    return with(copy -> copy.alpha = value);
  }

  /** Whether a failed check throws {@link GuaranteeInDoubtException}; not by default. */
  public Ggm strict(boolean value) {
    return with(copy -> copy.strict = value);
  }

  /** The ids of the checks that may fail without doubt or a warning; none by default. */
  public Ggm accept(String... ids) {
    return with(copy -> copy.accept = List.of(ids));
  }

  /**
   * The way to fit the block model; by default {@code GREEDY} up to 2,000 variables, and then
   * {@code VEM}.
   */
  public Ggm algorithm(NetworkAlgorithm value) {
    return with(copy -> copy.algorithm = requireNonNull(value));
  }

  /** As {@link Network#seed}. */
  public Ggm seed(long value) {
    return with(copy -> copy.seed = value);
  }

  /** As {@link Network#blocks(int)}. */
  public Ggm blocks(int count) {
    return blocks(count, count);
  }

  /** As {@link Network#blocks(int, int)}. */
  public Ggm blocks(int least, int most) {
    return with(copy -> copy.blocks = SizeRange.of(least, most));
  }

  /** As {@link Network#model}. */
  public Ggm model(ScoreModel value) {
    return with(copy -> copy.model = requireNonNull(value));
  }

  /** As {@link Network#nullSd}. */
  public Ggm nullSd(double value) {
    return with(copy -> copy.nullSd = NumberOrEstimate.of(value));
  }

  /** As {@link Network#estimateNullSd}. */
  public Ggm estimateNullSd() {
    return with(copy -> copy.nullSd = NumberOrEstimate.ESTIMATE);
  }

  /** As {@link Network#restarts}. */
  public Ggm restarts(int value) {
    return with(copy -> copy.restarts = value);
  }

  private Ggm with(Consumer<GgmOptions> change) {
    return new Ggm(options.with(change));
  }

  /**
   * The symmetric matrix of scores, which have the sign of the partial correlation, with NaN on its
   * diagonal. Takes a row for each sample.
   */
  public double[][] scores(double[][] samples) {
    return OptionNames.inJava(
        Ggm.class, () -> score(PreparedSamples.of(raw(samples, new int[samples.length]), options)));
  }

  private static RawSamples raw(double[][] samples, int[] batches) {
    Variables.checkSize(samples.length, samples.length == 0 ? 0 : samples[0].length);
    int count = samples[0].length;
    for (double[] sample : samples)
      Checks.require(
          sample.length == count,
          "The samples differ in length. Give each a value for every variable.");
    Checks.require(
        batches.length == samples.length,
        "There are %s samples but %s batch labels. Give one for each sample.",
        samples.length,
        batches.length);
    String[] names =
        IntStream.range(0, count).mapToObj(v -> "at index " + v).toArray(String[]::new);
    return new RawSamples(
        Vectors.transpose(samples),
        names,
        s -> "at index " + s,
        Batches.of(Arrays.stream(batches).boxed().toList()));
  }

  private double[][] score(PreparedSamples prepared) {
    return PairStatistics.of(options.statistic, prepared.variables(), Tasks.IN_TURN)
        .rows(0, prepared.variables().count());
  }

  /** Scores the pairs and tests them. Takes a row for each sample. */
  public GgmFit fit(double[][] samples) {
    return fit(samples, new int[samples.length]);
  }

  /**
   * The same, with the variables centred within batches. Takes any number for each sample's batch.
   */
  public GgmFit fit(double[][] samples, int[] batches) {
    return OptionNames.inJava(
        Ggm.class,
        () -> {
          Remarks remarks = new Remarks();
          options.checkOnArrays().forEach(remarks::warn);
          RawSamples raw = raw(samples, batches);
          PreparedSamples prepared = PreparedSamples.of(raw, options);
          double[][] scores = score(prepared);
          remarks.addAll(prepared.remarks());
          GgmOptions resolved = options.forData(raw);
          if (!resolved.fitsBlocks())
            return new GgmFit(resolved, prepared.transform(), scores, null, remarks);
          // The gamma model does not go with the greedy search, which is only now known to be the
          // default.
          resolved.checkOnArrays();
          BlockModelProcedure procedure =
              new BlockModelProcedure(resolved, scores.length, prepared.isGaussian());
          Strip whole = procedure.strip(scores);
          NetworkFit blockModel = new NetworkFit(procedure, whole, whole, remarks) {};
          return new GgmFit(resolved, prepared.transform(), scores, blockModel, remarks);
        });
  }
}
