package dev.winnow.core.network;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.network.NetworkOptions;
import dev.winnow.core.internal.options.NumberOrEstimate;
import dev.winnow.core.internal.options.OptionNames;
import dev.winnow.core.internal.options.SizeRange;
import java.util.List;
import java.util.function.Consumer;

/**
 * Recovers a graph and its blocks of nodes from a noisy score for each pair, with control of the
 * false discovery rate, by the noisy stochastic block model. Rebafka, Roquain and Villers (2019),
 * arXiv:1907.10176.
 *
 * <pre>{@code
 * NetworkFit fit = Network.withDefaults().alpha(0.1).fit(scores);
 * boolean linked = fit.isEdge(3, 7);
 * }</pre>
 *
 * <p>A pair is an edge with a probability w that depends on its two blocks. Its score x has the
 * density g of those blocks if it is an edge, and the null density g₀ if not. Its l-value, the
 * probability of no edge, is (1 − w)g₀(x) / ((1 − w)g₀(x) + w·g(x)). Its q-value is the model's FDR
 * among the pairs with no larger an l-value, and it is reported where that is at most α. NaN is an
 * unobserved pair.
 *
 * <p>Unlike in R's noisySBM, g is kept apart from g₀, and only Bonferroni's test is applied where a
 * model without edges fits better. Pure noise could otherwise become a complete graph.
 *
 * <p>Instances are immutable: each option returns a copy. Bad input throws {@link
 * InvalidInputException}.
 */
public final class Network {
  private final NetworkOptions options;

  private Network(NetworkOptions options) {
    this.options = options;
  }

  /** Variational EM on z scores, with a search for the number of blocks, at level 0.05. */
  public static Network withDefaults() {
    return new Network(new NetworkOptions());
  }

  /** The false discovery rate; 0.05 by default. */
  public Network alpha(double value) {
    return with(copy -> copy.alpha = value);
  }

  /** Whether a failed check throws {@link GuaranteeInDoubtException}; not by default. */
  public Network strict(boolean value) {
    return with(copy -> copy.strict = value);
  }

  /** The ids of the checks that may fail without doubt or a warning; none by default. */
  public Network accept(String... ids) {
    return with(copy -> copy.accept = List.of(ids));
  }

  /** The seed of the starts; 1 by default. */
  public Network seed(long value) {
    return with(copy -> copy.seed = value);
  }

  /** The number of blocks; by default it is searched for. */
  public Network blocks(int count) {
    return blocks(count, count);
  }

  /** The numbers of blocks to try; by default from 1 until two more bring no gain. */
  public Network blocks(int least, int most) {
    return with(copy -> copy.blocks = SizeRange.of(least, most));
  }

  /**
   * The way to choose edges; by default {@code NSBM}, and for correlations {@code BH} unless an
   * option of the block model is set.
   */
  public Network test(PairTest value) {
    return with(copy -> copy.test = requireNonNull(value));
  }

  /** The way to fit; {@code VEM} by default. */
  public Network algorithm(NetworkAlgorithm value) {
    return with(copy -> copy.algorithm = requireNonNull(value));
  }

  /** The laws of the edges' scores; {@code AUTO} by default. */
  public Network model(ScoreModel value) {
    return with(copy -> copy.model = requireNonNull(value));
  }

  /** The standard deviation of the scores without an edge; 1 by default. */
  public Network nullSd(double value) {
    return with(copy -> copy.nullSd = NumberOrEstimate.of(value));
  }

  /** Estimates that standard deviation. */
  public Network estimateNullSd() {
    return with(copy -> copy.nullSd = NumberOrEstimate.ESTIMATE);
  }

  /** Whether the two directions of a pair have scores of their own; not by default. */
  public Network directed(boolean value) {
    return with(copy -> copy.directed = value);
  }

  /**
   * Whether blocks are found from the sizes of the scores alone; by default only for correlations.
   * Scores made from the same samples need this, since their signs form blocks even where there is
   * no edge.
   */
  public Network unsignedBlocks(boolean value) {
    return with(copy -> copy.unsignedBlocks = value);
  }

  /**
   * The random starts: by default 4 for each number of blocks in {@code VEM}, and 6 in {@code
   * GREEDY}.
   */
  public Network restarts(int value) {
    return with(copy -> copy.restarts = value);
  }

  /** What the values are; {@code Z} by default. */
  public Network valueScale(ValueScale value) {
    return with(copy -> copy.valueScale = requireNonNull(value));
  }

  /** The number of samples behind each correlation. */
  public Network samples(long value) {
    return with(copy -> copy.samples = value);
  }

  /**
   * Fits a square matrix. NaN is an unobserved pair, and the diagonal is ignored. Unless the graph
   * is directed, one triangle is enough.
   */
  public NetworkFit fit(double[][] values) {
    return OptionNames.inJava(
        Network.class,
        () -> {
          options.checkOnArrays();
          BlockModelProcedure procedure = new BlockModelProcedure(options, values.length);
          Strip given = procedure.strip(values);
          return new NetworkFit(procedure, given, options.toScores(given), new Remarks());
        });
  }

  private Network with(Consumer<NetworkOptions> change) {
    return new Network(options.with(change));
  }
}
