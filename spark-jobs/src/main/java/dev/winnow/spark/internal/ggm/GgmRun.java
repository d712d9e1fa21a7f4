package dev.winnow.spark.internal.ggm;

import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.ggm.GgmRules;
import dev.winnow.core.internal.ggm.PairStatistics;
import dev.winnow.core.internal.ggm.Variables;
import dev.winnow.core.internal.pvalue.FamilyProcedure;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.graph.BlockModelRun;
import dev.winnow.spark.internal.graph.SparkWorkers;
import dev.winnow.spark.internal.io.Json;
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
final class GgmRun {
  private final GgmSpec spec;
  private final Engine engine;
  private final SampleInput input;

  GgmRun(GgmSpec spec, Table table) {
    this.spec = spec;
    engine = table.engine();
    input = new SampleInput(table, spec);
  }

  Outcome run() {
    int count = input.names.length;
    if (spec.test == GgmTest.NSBM && spec.algorithm == null)
      spec.algorithm = GgmRules.usualAlgorithm(count);
    new BlockModelProcedure(spec.options()).checkSize(count);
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
    GgmRules.warnOfFewSamples(
        spec.statistic, input.values[0].length, count, spec.alpha, engine::warn);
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

    Outcome outcome =
        new Outcome(engine, "ggm", spec, GgmRules.guarantee(spec.statistic, spec.test, spec.alpha));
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
                        new KeyColumns(new int[0], GgmRules.keys(strip)))),
            new long[] {pairs});
    JavaRDD<RowBlock<double[]>> adjusted =
        engine.keep(
            shards.lookUp(
                engine.keep(
                    ShardFit.of(FamilyProcedure.bh(spec.alpha), shards, null)
                        .map(fit -> fit.curves))));
    GgmRules.Threshold rule = new GgmRules.Threshold(spec.test, spec.alpha, count);
    JavaRDD<BlockModelRun.Judged> judged =
        scores.zip(adjusted).map(pair -> judge(pair._1(), pair._2().data, rule));
    graph.tables(
        judged, scores, new int[count], DoubleStream.generate(() -> 1).limit(count).toArray(), 1);
    outcome.files.put(
        "model.json", Json.stored("ggm", Json.fields("blocks", 1, "cells", List.of())));
    graph.summarize(
        pairs,
        1,
        judged
            .map(
                strip -> {
                  long[] found = {0};
                  strip
                      .values()
                      .pairs(
                          (source, target, x) ->
                              found[0] += strip.verdicts().rejects(source, target) ? 1 : 0);
                  return found[0];
                })
            .fold(0L, Long::sum),
        true);
  }

  private static BlockModelRun.Judged judge(
      Strip scores, double[] adjusted, GgmRules.Threshold rule) {
    return new BlockModelRun.Judged(
        scores,
        new BlockModelRun.Verdicts() {
          @Override
          public boolean rejects(int source, int target) {
            return rule.rejects(scores.at(source, target), qValue(source, target));
          }

          @Override
          public double lValue(int source, int target) {
            return Double.NaN;
          }

          @Override
          public double qValue(int source, int target) {
            return PKey.toDouble(adjusted[rule.place(scores.first, source, target)]);
          }
        });
  }
}
