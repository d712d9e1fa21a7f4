package dev.winnow.core.internal.blockmodel;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.SizeRange;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.network.NetworkAlgorithm;
import dev.winnow.core.network.ScoreModel;
import dev.winnow.core.network.ValueScale;
import org.jspecify.annotations.Nullable;

/** A fit of the noisy stochastic block model, from the checks of its options to its test. */
public final class BlockModelProcedure {
  public static final int MAX_GREEDY_NODES = 2000;
  private static final int MAX_NODES = 100_000;
  private static final int MAX_BLOCKS = 50;
  private static final int USUAL_MAX_BLOCKS = 20;

  private final NetworkOptions options;
  private final @Nullable SizeRange range;
  private final boolean estimatesNull;
  private final boolean greedy;

  public BlockModelProcedure(NetworkOptions options) {
    this.options = options;
    Checks.fraction("--alpha", options.alpha);
    range = options.blocks == null ? null : SizeRange.parse("--blocks", options.blocks, MAX_BLOCKS);
    estimatesNull = options.nullSd.equalsIgnoreCase(NetworkOptions.ESTIMATE);
    greedy = options.algorithm == NetworkAlgorithm.GREEDY;
    Checks.require(
        estimatesNull
            || (options.nullSd.matches("\\d*\\.?\\d+([eE][+-]?\\d+)?")
                && Double.parseDouble(options.nullSd) > 1e-30
                && Double.parseDouble(options.nullSd) < 1e30),
        "--null-sd is " + options.nullSd + ". Give a positive number, or estimate.");
    Checks.atLeast("--restarts", restarts(), 1);
    Checks.require(
        (options.valueScale == ValueScale.CORRELATION) == (options.samples != null),
        "--value-scale correlation and --samples N, the number of samples behind each correlation,"
            + " go together. Give both or neither.");
    if (options.samples != null) Checks.atLeast("--samples", options.samples, 4);
    Checks.require(
        options.model != ScoreModel.GAMMA || (options.valueScale == ValueScale.Z && !greedy),
        "--model gamma takes positive scores as they are, with --algorithm vem. Leave out"
            + " --value-scale and --algorithm, or choose another model.");
  }

  public int restarts() {
    return requireNonNullElse(options.restarts, greedy ? 6 : 4);
  }

  public void checkSize(int nodes) {
    Checks.require(
        nodes >= 3,
        "There "
            + (nodes == 1 ? "is " : "are ")
            + Wording.count(nodes, "node")
            + ", and a network needs at least 3. Check the input and its columns.");
    Checks.require(
        nodes <= MAX_NODES,
        "There are "
            + Wording.count(nodes)
            + " nodes, and the limit is "
            + Wording.count(MAX_NODES)
            + ". Check the columns, or give fewer nodes.");
    Checks.require(
        !greedy || nodes <= MAX_GREEDY_NODES,
        "--algorithm greedy takes up to "
            + Wording.count(MAX_GREEDY_NODES)
            + " nodes, and there are "
            + Wording.count(nodes)
            + ". Use --algorithm vem.");
    Checks.require(
        range == null || range.least() <= nodes,
        "--blocks " + options.blocks + " is more than the " + nodes + " nodes. Give fewer.");
  }

  /** Searches for the blocks, fits the laws of the scores at them, and says what is doubtful. */
  public FittedGraph fit(Workers workers) {
    PreparedScores given =
        new PreparedScores(
            workers,
            options.model,
            estimatesNull ? Double.NaN : Double.parseDouble(options.nullSd),
            options.directed,
            options.valueScale == ValueScale.P);
    boolean unsigned =
        (options.unsignedBlocks || options.valueScale == ValueScale.CORRELATION)
            && !given.fitter.positive;
    BlockSearch.Found found = unsigned ? given.withUnsigned(this::search) : search(given);
    VariationalFit fit =
        unsigned ? given.at(found.fit().tau, given.single.mixture.nullSd) : found.fit();
    MixtureFitter.Fitted noise = given.fitter.noise(fit.mixture.cells, fit.histograms, given.unit);
    boolean empty = noise.criterion >= Math.max(fit.criterion, given.single.criterion);
    FittedGraph graph =
        new FittedGraph(
            workers.scores(),
            given.fitter,
            found,
            empty ? noise.mixture : fit.mixture,
            options.alpha);

    int nodes = workers.scores().nodes();
    graph.warnings.addAll(
        Diagnosis.ofInput(
            given.sizes,
            nodes * (nodes - 1.0) / (options.directed ? 1 : 2),
            given.unit,
            given.fitter.positive));
    graph.warnings.addAll(Diagnosis.ofFit(given.fitter, fit, graph, given.sizes, given.bulkSd));
    if (!unsigned && !given.fitter.positive)
      graph.warnings.addAll(Diagnosis.ofSignedBlocks(graph.mixture));
    warnOfSearch(graph, fit.blocks(), !empty && given.single.criterion > fit.criterion);
    return graph;
  }

  private BlockSearch.Found search(PreparedScores scores) {
    Workers workers = scores.workers;
    Embedding embedding =
        workers.stage(
            "Finding starts",
            () ->
                new Embedding(
                    workers.scores(),
                    scores.fitter,
                    scores.single.histograms[0],
                    scores.single.mixture.nullSd,
                    options.seed));
    SizeRange tried =
        new SizeRange(
            range == null ? 1 : range.least(),
            Math.min(workers.scores().nodes(), range == null ? USUAL_MAX_BLOCKS : range.most()));
    BlockSearch search =
        new BlockSearch(
            workers,
            scores.fitter,
            scores.single,
            embedding,
            tried,
            range != null,
            restarts(),
            options.seed);
    return greedy ? new GreedySearch(search).run() : new VemSearch(search).run();
  }

  private void warnOfSearch(FittedGraph graph, int blocks, boolean oneFitsBetter) {
    if (!graph.converged)
      graph.warnings.add("The fit did not converge. Try more --restarts, or fewer --blocks.");
    if (range == null && blocks == USUAL_MAX_BLOCKS)
      graph.warnings.add(
          "The search stopped at "
              + blocks
              + " blocks, and more may fit better. Give --blocks a wider range.");
    if (range != null && range.least() > 1 && oneFitsBetter)
      graph.warnings.add(
          "One block fits better than "
              + blocks
              + ". Blocks that are not there are fitted to noise and raise the false discovery"
              + " rate; leave out --blocks.");
  }

  public String guarantee() {
    return "The false discovery rate among the edges is about "
        + Wording.plain(options.alpha)
        + " or less, if the scores are independent given the graph and follow the fitted block"
        + " model; this is proved for large graphs, and measured for small ones.";
  }
}
