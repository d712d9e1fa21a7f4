package dev.winnow.spark.internal.ggm;

import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.ggm.GgmOptions;
import dev.winnow.core.internal.ggm.GgmRules;
import dev.winnow.core.internal.ggm.PairStatistics;
import dev.winnow.core.internal.ggm.ThresholdVerdicts;
import dev.winnow.core.internal.ggm.Variables;
import dev.winnow.core.internal.network.NetworkOptions;
import dev.winnow.core.internal.pvalue.FamilyProcedure;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.graph.BlockModelRun;
import dev.winnow.spark.internal.graph.BlockModelRun.Judged;
import dev.winnow.spark.internal.graph.SparkWorkers;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.ShardFit;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/**
 * One run of {@code ggm}: regress on the executors, make the scores there in strips, and test them.
 */
public final class GgmRun {
  public static final Command<GgmOptions> COMMAND =
      Command.onTable(
          "ggm",
          "Finds the conditional dependences among variables, from a table of samples.",
          new GgmOptions(),
          (options, table) -> new GgmRun(options.resolved(), table).run());

  private final GgmOptions spec;
  private final Engine engine;
  private final SampleInput input;

  GgmRun(GgmOptions given, Table table) {
    engine = table.engine();
    input = new SampleInput(table, given);
    spec = given.forVariables(input.names.length);
  }

  Outcome run() {
    int count = input.names.length;
    new BlockModelProcedure(spec.test == GgmTest.NSBM ? spec : new NetworkOptions(), count);
    engine.note(
        Wording.count(input.values[0].length, "sample")
            + " of "
            + Wording.count(count, "variable")
            + ".");
    PairStatistics statistics =
        engine.step(
            "Regressing",
            () ->
                engine.briefly(
                    () ->
                        PairStatistics.of(
                            spec.statistic,
                            new Variables(input.values, input.names),
                            engine.asTasks())));
    GgmRules.warnOfFewSamples(spec, input.values[0].length, count, engine::warn);
    Broadcast<PairStatistics> shared = engine.share(statistics);
    int height = SparkWorkers.stripHeight(engine, count);
    JavaRDD<Strip> scores =
        engine.keep(
            engine
                .tasks((count - 1) / height + 1)
                .map(
                    strip ->
                        shared
                            .value()
                            .strip(strip * height, Math.min(count, (strip + 1) * height))));
    engine.step("Scoring the pairs", scores::count);

    Outcome outcome = new Outcome(engine, "ggm", spec, GgmRules.guarantee(spec));
    outcome
        .fact("samples", input.values[0].length)
        .fact("statistic", spec.statistic)
        .fact("test", spec.test)
        .fact("delta", statistics.delta);
    BlockModelRun graph = new BlockModelRun(outcome, spec, input.names);
    if (spec.test == GgmTest.NSBM) graph.fit(scores, scores);
    else threshold(outcome, graph, scores, count);
    return outcome;
  }

  private void threshold(Outcome outcome, BlockModelRun graph, JavaRDD<Strip> scores, int count) {
    long pairs = count * (count - 1L) / 2;
    SortedShards shards =
        SortedShards.sort(
            engine,
            scores.map(
                strip ->
                    RowBlock.of(
                        TaskContext.getPartitionId(),
                        new KeyColumns(new int[0], ThresholdVerdicts.keys(strip)))),
            new long[] {pairs});
    JavaRDD<RowBlock<double[]>> adjusted =
        engine.keep(
            shards.lookUp(
                engine.keep(
                    ShardFit.of(FamilyProcedure.bh(spec.alpha), shards, null)
                        .map(fit -> fit.curves))));
    GgmOptions rule = spec;
    JavaRDD<Judged> judged =
        scores
            .zip(adjusted)
            .map(
                pair ->
                    new Judged(pair._1(), new ThresholdVerdicts(rule, pair._1(), pair._2().data)));
    long found = judged.map(strip -> strip.verdicts().discoveries()).fold(0L, Long::sum);
    graph.tables(
        judged,
        scores,
        new int[count],
        DoubleStream.generate(() -> 1).limit(count).toArray(),
        1,
        found);
    outcome.files.put(
        "model.json", Json.stored("ggm", Json.fields("blocks", 1, "cells", List.of())));
    graph.summarize(pairs, 1, found, true);
  }
}
