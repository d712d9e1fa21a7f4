package dev.winnow.spark.internal.ggm;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.ggm.GgmTransform;
import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.blockmodel.ThresholdVerdicts;
import dev.winnow.core.internal.ggm.GgmOptions;
import dev.winnow.core.internal.ggm.GgmRules;
import dev.winnow.core.internal.ggm.PairStatistics;
import dev.winnow.core.internal.ggm.PreparedSamples;
import dev.winnow.core.internal.ggm.RawSamples;
import dev.winnow.core.internal.math.BlockPairs;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.graph.BlockModelFacts;
import dev.winnow.spark.internal.graph.BlockModelRun;
import dev.winnow.spark.internal.graph.GraphOutput.Nodes;
import dev.winnow.spark.internal.graph.PairBh;
import dev.winnow.spark.internal.graph.SparkWorkers;
import dev.winnow.spark.internal.graph.TestedGraph;
import dev.winnow.spark.internal.graph.TestedGraph.Judged;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Table;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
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
          InputKind.NUMBERS,
          GgmRun::run);

  private GgmRun() {}

  private static Outcome<GgmFacts> run(GgmOptions given, Table table) {
    Engine engine = table.engine();
    SampleInput input = SampleInput.read(table, given);
    RawSamples raw = input.raw();
    String[] names = raw.names();
    int samples = raw.values()[0].length;
    GgmOptions options = given.forData(raw).with(copy -> copy.nameColumns = input.nameColumns());
    BlockModelProcedure.checkSize(options, names.length);
    engine.note(
        Wording.count(samples, "sample") + " of " + Wording.count(names.length, "variable") + ".");

    PreparedSamples prepared = PreparedSamples.of(raw, options);
    Supplier<PairStatistics> regress =
        () -> PairStatistics.of(options.statistic, prepared.variables(), engine.asTasks());
    PairStatistics statistics = engine.step("Regressing", () -> engine.briefly(regress));
    engine.remarks.addAll(prepared.remarks());
    JavaRDD<Strip> scores = scores(engine, engine.share(statistics), names.length);
    BlockModelRun fit =
        options.fitsBlocks()
            ? BlockModelRun.fit(
                engine,
                new BlockModelProcedure(options, names.length, prepared.isGaussian()),
                names,
                scores,
                scores)
            : null;
    TestedGraph graph = fit != null ? fit.graph() : threshold(engine, options, names, scores);

    GgmFacts facts =
        new GgmFacts(
            samples,
            options.statistic,
            requireNonNull(options.test),
            prepared.transform(),
            raw.batches().count(),
            statistics.delta,
            graph.facts());
    Outcome<GgmFacts> outcome =
        new Outcome<>(
            engine,
            COMMAND.name(),
            options,
            GgmRules.guarantee(options, prepared.transform()),
            facts);
    describe(facts, options.transform == GgmTransform.AUTO, outcome.lines);
    if (fit != null) {
      fit.addTo(outcome);
    } else {
      graph.addTo(outcome, options);
      outcome.files.put(
          "model.json", Json.stored(COMMAND.name(), Json.fields("blocks", 1, "cells", List.of())));
    }
    return outcome;
  }

  private static void describe(GgmFacts facts, boolean chosen, List<String> lines) {
    String done =
        facts.transform() == GgmTransform.COUNTS
            ? "corrected for depth and turned into normal scores"
            : "turned into normal scores";
    if (facts.transform() != GgmTransform.NONE)
      lines.add(
          (chosen
                  ? "The variables "
                      + (facts.transform() == GgmTransform.COUNTS
                          ? "look like counts"
                          : "are not normal")
                      + ", and were "
                  : "The variables were ")
              + done
              + " (--transform "
              + facts.transform()
              + ").");
    if (facts.batches() > 1)
      lines.add("The variables were centred within " + facts.batches() + " batches.");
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
    JavaRDD<double[]> adjusted =
        PairBh.adjust(
            engine,
            scores.map(strip -> ThresholdVerdicts.keys(strip, options.pValues(count))),
            pairs,
            options.alpha);
    JavaRDD<Judged> judged =
        scores
            .zip(adjusted)
            .map(
                own ->
                    new Judged(
                        own._1(),
                        new ThresholdVerdicts(
                            own._1(), own._2(), options.alpha, options.sureScore(count), null)));
    long found = Shuffles.count(judged, strip -> strip.verdicts().discoveries());
    BlockModelFacts facts =
        new BlockModelFacts(
            options.alpha, count, pairs, 1, found, true, Double.NaN, Double.NaN, null, null);
    double[] certain = DoubleStream.generate(() -> 1).limit(count).toArray();
    return new TestedGraph(facts, new Nodes(names, new int[count], certain), scores, judged);
  }
}
