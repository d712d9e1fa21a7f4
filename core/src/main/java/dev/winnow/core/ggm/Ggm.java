package dev.winnow.core.ggm;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.ggm.GgmRules;
import dev.winnow.core.internal.ggm.PairStatistics;
import dev.winnow.core.internal.ggm.Variables;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.network.Network;
import dev.winnow.core.network.NetworkAlgorithm;
import dev.winnow.core.network.NetworkFit;
import dev.winnow.core.network.ScoreModel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
 * <p>Results do not depend on the variables' units. Instances are immutable: each option returns a
 * copy. Bad input throws {@link InvalidInputException}.
 */
public final class Ggm {
  private final GgmStatistic statistic;
  private final GgmTest test;
  private final double alpha;
  private final @Nullable NetworkAlgorithm algorithm;
  private final Network network;

  private Ggm(
      GgmStatistic statistic,
      GgmTest test,
      double alpha,
      @Nullable NetworkAlgorithm algorithm,
      Network network) {
    this.statistic = requireNonNull(statistic);
    this.test = requireNonNull(test);
    this.alpha = alpha;
    this.algorithm = algorithm;
    this.network = network;
  }

  /** Ren's statistic and the block model, at level 0.05. */
  public static Ggm withDefaults() {
    return new Ggm(
        PairStatistics.DEFAULT_STATISTIC,
        GgmRules.DEFAULT_TEST,
        Checks.DEFAULT_ALPHA,
        null,
        Network.withDefaults().unsignedBlocks(true));
  }

  /** The score of a pair; {@code REN} by default. */
  public Ggm statistic(GgmStatistic value) {
    return new Ggm(value, test, alpha, algorithm, network);
  }

  /** The way to choose edges; {@code NSBM} by default. */
  public Ggm test(GgmTest value) {
    return new Ggm(statistic, value, alpha, algorithm, network);
  }

  /** The false discovery rate; 0.05 by default. */
  public Ggm alpha(double value) {
    return new Ggm(statistic, test, value, algorithm, network);
  }

  /**
   * The way to fit the block model; by default {@code GREEDY} up to 2,000 variables, and then
   * {@code VEM}.
   */
  public Ggm algorithm(NetworkAlgorithm value) {
    return new Ggm(statistic, test, alpha, requireNonNull(value), network);
  }

  /** As {@link Network#seed}. */
  public Ggm seed(long value) {
    return with(network.seed(value));
  }

  /** As {@link Network#blocks(int)}. */
  public Ggm blocks(int count) {
    return with(network.blocks(count));
  }

  /** As {@link Network#blocks(int, int)}. */
  public Ggm blocks(int least, int most) {
    return with(network.blocks(least, most));
  }

  /** As {@link Network#model}. */
  public Ggm model(ScoreModel value) {
    return with(network.model(value));
  }

  /** As {@link Network#nullSd}. */
  public Ggm nullSd(double value) {
    return with(network.nullSd(value));
  }

  /** As {@link Network#estimateNullSd}. */
  public Ggm estimateNullSd() {
    return with(network.estimateNullSd());
  }

  /** As {@link Network#restarts}. */
  public Ggm restarts(int value) {
    return with(network.restarts(value));
  }

  private Ggm with(Network changed) {
    return new Ggm(statistic, test, alpha, algorithm, changed);
  }

  /**
   * The symmetric matrix of scores, which have the sign of the partial correlation, with NaN on its
   * diagonal. Takes a row for each sample.
   */
  public double[][] scores(double[][] samples) {
    Variables.checkSize(samples.length, samples.length == 0 ? 0 : samples[0].length);
    int count = samples[0].length;
    for (double[] sample : samples)
      Checks.require(
          sample.length == count,
          "The samples differ in length. Give each a value for every variable.");
    PairStatistics statistics =
        PairStatistics.of(
            statistic,
            new Variables(
                Vectors.transpose(samples),
                IntStream.range(0, count).mapToObj(v -> "at index " + v).toArray(String[]::new)),
            Tasks.IN_TURN);
    return statistics.rows(0, count);
  }

  /** Scores the pairs and tests them. Takes a row for each sample. */
  public GgmFit fit(double[][] samples) {
    Checks.fraction("--alpha", alpha);
    double[][] scores = scores(samples);
    List<String> warnings = new ArrayList<>();
    GgmRules.warnOfFewSamples(statistic, samples.length, scores.length, alpha, warnings::add);
    NetworkFit blockModel =
        test != GgmTest.NSBM
            ? null
            : network
                .algorithm(requireNonNullElse(algorithm, GgmRules.usualAlgorithm(scores.length)))
                .alpha(alpha)
                .fit(scores);
    if (blockModel != null) warnings.addAll(blockModel.warnings());
    return new GgmFit(
        scores,
        blockModel,
        new GgmRules.Threshold(test, alpha, scores.length),
        warnings,
        GgmRules.guarantee(statistic, test, alpha));
  }
}
