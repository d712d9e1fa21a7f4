package dev.winnow.core.ggm;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.ggm.internal.GgmRules;
import dev.winnow.core.ggm.internal.PairStatistics;
import dev.winnow.core.ggm.internal.Variables;
import dev.winnow.core.internal.Checks;
import dev.winnow.core.internal.Tasks;
import dev.winnow.core.internal.Vectors;
import dev.winnow.core.network.Network;
import dev.winnow.core.network.NetworkFit;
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
  private final @Nullable Network network;

  private Ggm(GgmStatistic statistic, GgmTest test, double alpha, @Nullable Network network) {
    this.statistic = requireNonNull(statistic);
    this.test = requireNonNull(test);
    this.alpha = alpha;
    this.network = network;
  }

  /** Ren's statistic and the block model, at level 0.05. */
  public static Ggm withDefaults() {
    return new Ggm(
        PairStatistics.DEFAULT_STATISTIC, GgmRules.DEFAULT_TEST, Checks.DEFAULT_ALPHA, null);
  }

  /** The score of a pair; {@code REN} by default. */
  public Ggm statistic(GgmStatistic value) {
    return new Ggm(value, test, alpha, network);
  }

  /** The way to choose edges; {@code NSBM} by default. */
  public Ggm test(GgmTest value) {
    return new Ggm(statistic, value, alpha, network);
  }

  /** The false discovery rate; 0.05 by default. */
  public Ggm alpha(double value) {
    return new Ggm(statistic, test, value, network);
  }

  /**
   * How the block model is fitted, but for its level. By default greedily, and beyond 2,000
   * variables by variational EM.
   */
  public Ggm network(Network value) {
    return new Ggm(statistic, test, alpha, requireNonNull(value));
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
    NetworkFit blockModel =
        test != GgmTest.NSBM
            ? null
            : requireNonNullElse(
                    network,
                    Network.withDefaults().algorithm(GgmRules.usualAlgorithm(scores.length)))
                .alpha(alpha)
                .unsignedBlocks(true)
                .fit(scores);
    return new GgmFit(
        scores,
        blockModel,
        new GgmRules.Threshold(test, alpha, scores.length),
        GgmRules.guarantee(statistic, test, alpha));
  }
}
