package dev.winnow.spark.internal.graph;

import dev.winnow.core.internal.blockmodel.BlockModelOptions;
import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.EdgeLaw;
import dev.winnow.core.internal.blockmodel.EdgeTest;
import dev.winnow.core.internal.blockmodel.FittedGraph;
import dev.winnow.core.internal.blockmodel.Mixture;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.network.ScoreModel;
import dev.winnow.core.network.ValueScale;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.graph.GraphOutput.Nodes;
import dev.winnow.spark.internal.graph.TestedGraph.Judged;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.job.Outcome;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** A fit of the block model to cached strips of scores. */
public record BlockModelRun(
    BlockModelOptions<?> options, FittedGraph fit, TestedGraph graph, Runnable removeCheckpoint) {
  /** {@code values} are what the scores were made from. */
  public static BlockModelRun fit(
      Engine engine,
      BlockModelProcedure procedure,
      String[] nodes,
      JavaRDD<Strip> scores,
      JavaRDD<Strip> values) {
    BlockModelOptions<?> options = procedure.options;
    long identity = options.checkpoint == null ? 0 : identity(options, nodes, scores);
    Checkpoint checkpoint = new Checkpoint(engine, options.checkpoint, options.resume, identity);

    FittedGraph fit = procedure.fit(SparkWorkers.of(engine, scores, nodes.length, checkpoint));
    engine.remarks.addAll(fit.remarks);
    JavaRDD<Judged> judged = judge(engine, options, fit, values.zip(scores));
    long discoveries =
        engine.step(
            "Testing",
            () ->
                options.testsByModel()
                    ? count(engine.share(fit.test), scores)
                    : Shuffles.count(judged, strip -> strip.verdicts().discoveries()));
    BlockModelFacts facts =
        new BlockModelFacts(
            options.alpha,
            nodes.length,
            fit.observedPairs(),
            fit.mixture.cells.blocks,
            discoveries,
            fit.converged,
            fit.mixture.nullSd,
            fit.nullShare(),
            fit.criteria,
            fit.icls.isEmpty() ? null : fit.icls);

    Nodes blocks = new Nodes(nodes, fit.blockOf, fit.probabilities);
    TestedGraph graph = new TestedGraph(facts, blocks, scores, judged);
    return new BlockModelRun(options, fit, graph, checkpoint::remove);
  }

  /** Takes each strip of values with its scores. */
  private static JavaRDD<Judged> judge(
      Engine engine,
      BlockModelOptions<?> options,
      FittedGraph fit,
      JavaPairRDD<Strip, Strip> strips) {
    Broadcast<EdgeTest> test = engine.share(fit.test);
    if (options.testsByModel())
      return strips.map(own -> new Judged(own._1(), test.value().on(own._2())));
    boolean fromP = options.scale() == ValueScale.P;
    JavaRDD<double[]> keys =
        strips.map(
            own ->
                test.value()
                    .keys(own._2(), fromP ? own._1() : null, options.pValues(own._2().nodes())));
    return strips
        .zip(PairBh.adjust(engine, keys, fit.observedPairs(), options.alpha))
        .map(own -> new Judged(own._1()._1(), test.value().byBh(own._1()._2(), own._2())));
  }

  /** The block model's edges, without the values, which may have to be made again. */
  private static long count(Broadcast<EdgeTest> test, JavaRDD<Strip> scores) {
    return Shuffles.count(scores, strip -> test.value().on(strip).discoveries());
  }

  /** A hash of all that the search depends on. */
  private static long identity(
      BlockModelOptions<?> options, String[] nodes, JavaRDD<Strip> scores) {
    Object searched =
        options.with(
            copy -> {
              copy.alpha = 0;
              copy.allPairs = false;
              copy.checkpoint = null;
              copy.resume = false;
              copy.strict = false;
              copy.accept = List.of();
            });
    return (Json.stored("", Json.options(searched)) + String.join("\0", nodes)).hashCode()
        + Shuffles.count(scores, BlockModelRun::hash);
  }

  private static long hash(Strip scores) {
    long[] sum = {0};
    scores.pairs(
        (from, to, x) ->
            sum[0] += RandomStreams.hash(Double.doubleToRawLongBits(x), (long) from << 32 | to));
    return sum[0];
  }

  public void addTo(Outcome<?> outcome) {
    graph.addTo(outcome, options);
    outcome.drawings.add(report -> BlockModelReport.draw(report, fit));
    outcome.files.put("model.json", Json.stored(outcome.command, storedModel()));
    outcome.afterSaving.add(removeCheckpoint);
  }

  /** What {@code model.json} holds. */
  public record StoredBlockModel(
      @Nullable ScoreModel model,
      boolean directed,
      double nullSd,
      int blocks,
      double[] proportions,
      List<StoredEdgeLaw> cells,
      double lowerBound,
      double[] criterionByIteration) {}

  /** The edges from one block to another, both counted from 1. */
  public record StoredEdgeLaw(
      int from, int to, long pairs, double edgeProbability, double mean, double sd) {}

  private StoredBlockModel storedModel() {
    Mixture laws = fit.mixture;
    List<StoredEdgeLaw> cells =
        laws.cells.list(
            (from, to) -> {
              EdgeLaw law = laws.between(from, to);
              long pairs = (long) fit.pairs[laws.cells.of(from, to)];
              return new StoredEdgeLaw(from + 1, to + 1, pairs, law.weight, law.mean, law.sd);
            });
    return new StoredBlockModel(
        options.model,
        options.isDirected(),
        laws.nullSd,
        laws.cells.blocks,
        fit.proportions,
        cells,
        fit.bound,
        fit.trace);
  }
}
