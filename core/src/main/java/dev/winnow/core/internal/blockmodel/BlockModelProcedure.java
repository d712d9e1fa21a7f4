package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.blockmodel.Strip.StripBuilder;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.SizeRange;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.network.NetworkAlgorithm;
import dev.winnow.core.network.ValueScale;
import org.jspecify.annotations.Nullable;

/** A fit of the noisy stochastic block model, from its search for blocks to its test. */
public final class BlockModelProcedure {
  public static final int MAX_GREEDY_NODES = 2000;
  private static final int MAX_NODES = 100_000;
  private static final int USUAL_MAX_BLOCKS = 20;

  public final BlockModelOptions<?> options;
  private final @Nullable SizeRange range;

  /** Whether an estimate of the null's sd is the remedy for a null that does not fit. */
  private final boolean advisesEstimate;

  /** Takes options that were checked, and checks that they suit so many nodes. */
  public BlockModelProcedure(BlockModelOptions<?> given, int nodes) {
    this(given, nodes, true);
  }

  /**
   * Where the samples behind the scores have another fault, an estimate of the null is no remedy.
   */
  public BlockModelProcedure(BlockModelOptions<?> given, int nodes, boolean advisesEstimate) {
    this.advisesEstimate = advisesEstimate;
    options = given.forFit(nodes);
    range = options.blocks;
    checkSize(options, nodes);
  }

  public static void checkSize(BlockModelOptions<?> options, int nodes) {
    Checks.require(
        nodes >= 3,
        "There %s%s, and a network needs at least 3. Check the input and its columns.",
        nodes == 1 ? "is " : "are ",
        Wording.count(nodes, "node"));
    Checks.require(
        nodes <= MAX_NODES,
        "There are %,d nodes, and the limit is %,d. Check the columns, or give fewer nodes.",
        nodes,
        MAX_NODES);
    Checks.require(
        options.algorithm != NetworkAlgorithm.GREEDY || nodes <= MAX_GREEDY_NODES,
        "--algorithm greedy takes up to %,d nodes, and there are %,d. Use --algorithm vem.",
        MAX_GREEDY_NODES,
        nodes);
    Checks.require(
        options.blocks == null || options.blocks.least() <= nodes,
        "--blocks " + options.blocks + " is more than the " + nodes + " nodes. Give fewer.");
  }

  /** Refuses a large graph of which hardly any pair has a value. */
  public static void checkDensity(int nodes, long pairs) {
    Checks.require(
        nodes < 10_000 || pairs > 0.005 * nodes * nodes,
        "Only %s of %s nodes have a value, under 1%% of all. Winnow holds the whole matrix, and"
            + " needs the scores of non-edges too: give all pairs, or fewer than 10,000 nodes.",
        Wording.count(pairs, "pair"),
        Wording.count(nodes));
  }

  /** Checks a caller's square matrix. */
  public Strip strip(double[][] values) {
    int nodes = values.length;
    StripBuilder builder =
        new StripBuilder(0, nodes, nodes, options.isDirected(), options.rounding());
    Triangles triangles = new Triangles();
    for (int i = 0; i < nodes; i++) {
      if (values[i].length != nodes)
        throw Checks.invalid(
            "Row %s has %s values, and there are %s rows. Give a square matrix.",
            i, values[i].length, nodes);
      for (int j = 0; j < nodes; j++) {
        String problem = i == j ? null : options.problemWith(values[i][j]);
        if (problem != null)
          throw Checks.invalid("The value in row %s and column %s is %s", i, j, problem);
        triangles.add(i, j, values[i][j]);
      }
    }
    for (int i = 0; i < nodes; i++) {
      for (int j = 0; j < nodes; j++) {
        if (!triangles.isFiller(i, j, options.scale() == ValueScale.P))
          builder.add(i, j, values[i][j]);
      }
    }
    Strip given = builder.build();
    given.requireNoConflict(Integer::toString);
    return given;
  }

  /** Searches for the blocks, fits the laws of the scores, and says what is doubtful. */
  public FittedGraph fit(Workers workers) {
    PreparedScores given = PreparedScores.of(workers, options);
    boolean unsigned = options.isUnsigned() && !given.fitter().positive;
    BlockSearch.Found found = unsigned ? given.withUnsigned(this::search) : search(given);
    FittedGraph graph =
        options.testsByModel() ? byBlocks(given, found, unsigned) : pooled(given, found);
    Diagnosis.checkInput(given, graph.remarks);
    if (range == null && found.fit().blocks() == USUAL_MAX_BLOCKS)
      graph.remarks.warn(
          "The search stopped at "
              + USUAL_MAX_BLOCKS
              + " blocks, and more may fit better. Give --blocks a wider range.");
    return graph;
  }

  /** Laws for each pair of blocks, which choose the edges. */
  private FittedGraph byBlocks(PreparedScores given, BlockSearch.Found found, boolean unsigned) {
    MixtureFitter fitter = given.fitter();
    VariationalFit single = given.single();
    VariationalFit fit = found.fit();
    if (unsigned)
      fit = new Vem(fitter).at(given.workers().scores(), fit.tau, single.mixture.nullSd);
    MixtureFitter.Fitted noise = fitter.noise(fit.mixture.cells, fit.histograms, given.unit());
    boolean empty = noise.criterion >= Math.max(fit.criterion, single.criterion);
    FittedGraph graph =
        FittedGraph.of(given, found, empty ? noise.mixture : fit.mixture, options.alpha);
    checkModel(given, fit, graph);
    Diagnosis.checkIndependence(options.isCorrelation(), graph.remarks);
    if (!unsigned && !fitter.positive) Diagnosis.checkSignedBlocks(graph.mixture, graph.remarks);
    checkSearch(graph, fit.blocks(), !empty && single.criterion > fit.criterion);
    return graph;
  }

  /**
   * One law for all pairs, beside BH. All correlations between two blocks share a chance shift,
   * which a law of their own would take for edges.
   */
  private FittedGraph pooled(PreparedScores given, BlockSearch.Found found) {
    VariationalFit single = given.single();
    MixtureFitter.Fitted noise =
        given.fitter().noise(single.mixture.cells, single.histograms, given.unit());
    Mixture law = noise.criterion >= single.criterion ? noise.mixture : single.mixture;
    FittedGraph graph =
        FittedGraph.of(given, found, law.repeated(found.fit().mixture.cells), options.alpha);
    if (options.isCorrelation())
      graph.remarks.skip(
          Assumption.MODEL, "The correlations cannot show their own null distribution.");
    else checkModel(given, single, graph);
    return graph;
  }

  private void checkModel(PreparedScores given, VariationalFit fit, FittedGraph graph) {
    String misfit =
        Diagnosis.misfit(
            given, fit, graph.edgeShare(), options.allowsNarrowNull(), advisesEstimate);
    if (misfit != null) graph.remarks.fail(Assumption.MODEL, misfit);
    else graph.remarks.pass(Assumption.MODEL, "The scores follow the fitted distribution.");
  }

  private BlockSearch.Found search(PreparedScores scores) {
    Workers workers = scores.workers();
    Embedding embedding = workers.stage("Finding starts", () -> Embedding.of(scores, options.seed));
    int most = Math.min(workers.scores().nodes(), range == null ? USUAL_MAX_BLOCKS : range.most());
    SizeRange tried = SizeRange.of(range == null ? 1 : range.least(), most);
    BlockSearch search = new BlockSearch(scores, embedding, tried, options);
    boolean greedy = options.algorithm == NetworkAlgorithm.GREEDY;
    return greedy ? new GreedySearch(search).run() : new VemSearch(search).run();
  }

  private void checkSearch(FittedGraph graph, int blocks, boolean oneFitsBetter) {
    if (graph.converged) graph.remarks.pass(Assumption.CONVERGENCE, "The fit has converged.");
    else
      graph.remarks.fail(
          Assumption.CONVERGENCE,
          "The fit did not converge. Pass --test bh, whose edges do not rest on it.");
    if (range != null && range.least() > 1 && oneFitsBetter)
      graph.remarks.fail(
          Assumption.STRUCTURE,
          "One block fits better than "
              + blocks
              + ". Blocks that are not there are fitted to noise and raise the false discovery"
              + " rate; leave out --blocks.");
  }

  public String guarantee() {
    return "The false discovery rate among the edges is about "
        + Wording.plain(options.alpha)
        + (options.testsByModel()
            ? " or less, if the scores are independent given the graph and follow the fitted block"
                + " model; this is measured in simulations."
            : " or less, if the pairs' p-values are valid; this is proved for independent pairs,"
                + " and measured for correlations.");
  }
}
