package dev.winnow.spark.internal.ggm;

import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.ggm.GgmOptions;
import dev.winnow.core.internal.ggm.GgmRules;
import dev.winnow.core.internal.ggm.PairStatistics;
import dev.winnow.core.internal.ggm.ThresholdVerdicts;
import dev.winnow.core.internal.ggm.Variables;
import dev.winnow.core.internal.math.BlockPairs;
import dev.winnow.core.internal.pvalue.FamilyProcedure;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.graph.BlockModelFacts;
import dev.winnow.spark.internal.graph.BlockModelRun;
import dev.winnow.spark.internal.graph.GraphOutput.Nodes;
import dev.winnow.spark.internal.graph.SparkWorkers;
import dev.winnow.spark.internal.graph.TestedGraph;
import dev.winnow.spark.internal.graph.TestedGraph.Judged;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.ShardFit;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/**
 * One run of {@code ggm}: regress on the executors, make the scores there in strips, and test them.
 */
public final class GgmRun {
  public static final Command<GgmOptions, GgmFacts> COMMAND =
      Command.onTable(
          "ggm",
          "Finds the conditional dependences among variables, from a table of samples.",
          new GgmOptions(),
          GgmRun::run);

  private GgmRun() {}

  private static Outcome<GgmFacts> run(GgmOptions given, Table table) {
    Engine engine = table.engine();
    SampleInput input = SampleInput.read(table, given);
    String[] names = input.names();
    int samples = input.values()[0].length;
    GgmOptions options =
        given.forVariables(names.length).with(copy -> copy.nameColumns = input.nameColumns());
    BlockModelProcedure.checkSize(options, names.length);
    engine.note(
        Wording.count(samples, "sample") + " of " + Wording.count(names.length, "variable") + ".");

    Supplier<PairStatistics> regress =
        () ->
            PairStatistics.of(
                options.statistic, new Variables(input.values(), names), engine.asTasks());
    PairStatistics statistics = engine.step("Regressing", () -> engine.briefly(regress));
    GgmRules.checkSamples(options, samples, names.length, engine.remarks);
    JavaRDD<Strip> scores = scores(engine, engine.share(statistics), names.length);
    BlockModelRun fit =
        options.test == GgmTest.NSBM
            ? BlockModelRun.fit(engine, options, names, scores, scores)
            : null;
    TestedGraph graph = fit != null ? fit.graph() : threshold(engine, options, names, scores);

    GgmFacts facts =
        new GgmFacts(samples, options.statistic, options.test, statistics.delta, graph.facts());
    Outcome<GgmFacts> outcome =
        new Outcome<>(engine, COMMAND.name(), options, GgmRules.guarantee(options), facts);
    if (fit != null) {
      fit.addTo(outcome);
    } else {
      graph.addTo(outcome, options);
      outcome.files.put(
          "model.json", Json.stored(COMMAND.name(), Json.fields("blocks", 1, "cells", List.of())));
    }
    return outcome;
  }

  private static JavaRDD<Strip> scores(
      Engine engine, Broadcast<PairStatistics> statistics, int count) {
    int height = SparkWorkers.stripHeight(engine, count);
    JavaRDD<Integer> firstRows =
        engine.tasks((count - 1) / height + 1).map(strip -> strip * height);
    JavaRDD<Strip> scores =
        engine.keep(
            firstRows.map(
                first -> statistics.value().strip(first, Math.min(count, first + height))));
    engine.step("Scoring the pairs", scores::count);
    return scores;
  }

  /** Runs BH on the pairs' p-values. All variables are then in one block. */
  private static TestedGraph threshold(
      Engine engine, GgmOptions options, String[] names, JavaRDD<Strip> scores) {
    int count = names.length;
    long pairs = BlockPairs.among(count);
    SortedShards shards = SortedShards.sort(engine, scores.map(GgmRun::keys), new long[] {pairs});
    JavaRDD<ShardFit> fits = ShardFit.of(FamilyProcedure.bh(options.alpha), shards, null);
    JavaRDD<RowBlock<double[]>> adjusted =
        engine.keep(shards.lookUp(engine.keep(fits.map(fit -> fit.curves))));
    JavaRDD<Judged> judged =
        scores
            .zip(adjusted)
            .map(
                own ->
                    new Judged(own._1(), new ThresholdVerdicts(options, own._1(), own._2().data)));
    long found = Shuffles.count(judged, strip -> strip.verdicts().discoveries());
    BlockModelFacts facts =
        new BlockModelFacts(
            options.alpha, count, pairs, 1, found, true, Double.NaN, Double.NaN, null, null);
    double[] certain = DoubleStream.generate(() -> 1).limit(count).toArray();
    return new TestedGraph(facts, new Nodes(names, new int[count], certain), scores, judged);
  }

  private static RowBlock<KeyColumns> keys(Strip scores) {
    return RowBlock.of(
        TaskContext.getPartitionId(), new KeyColumns(ThresholdVerdicts.keys(scores)));
  }
}
