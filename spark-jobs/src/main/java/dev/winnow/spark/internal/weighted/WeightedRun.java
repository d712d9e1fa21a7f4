package dev.winnow.spark.internal.weighted;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.internal.weighted.SortedGroups;
import dev.winnow.core.internal.weighted.WeightedOptions;
import dev.winnow.core.internal.weighted.WeightedProcedure;
import dev.winnow.core.internal.weighted.Weighting;
import dev.winnow.core.internal.weighted.Weighting.WeightedRows;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.Findings;
import dev.winnow.spark.internal.hypotheses.HypothesisReport;
import dev.winnow.spark.internal.hypotheses.PValuePlots;
import dev.winnow.spark.internal.hypotheses.RowCounts;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.sort.Shard;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TableBuilder;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.apache.spark.broadcast.Broadcast;

/**
 * One run of {@code weighted}: give each test a group and a fold, sort the groups, learn the
 * weights, and broadcast them.
 */
public final class WeightedRun {
  public static final Command<WeightedOptions, WeightedFacts> COMMAND =
      Command.onTable(
          "weighted",
          "Controls the false discovery rate with weights learnt from a covariate.",
          new WeightedOptions(),
          WeightedRun::run);

  private WeightedRun() {}

  private static Outcome<WeightedFacts> run(WeightedOptions given, Table table) {
    Engine engine = table.engine();
    GroupedInput input = GroupedInput.read(given, table);
    WeightedOptions options = input.options();
    WeightedProcedure procedure = new WeightedProcedure(options);
    SortedGroups sorted =
        new SortedGroups(
            input.sizes(),
            engine.parts(
                SortedShards.sort(engine, input.blocks(), input.sizes())
                    .sorted()
                    .map(Shard::runs)));
    Weighting weighting =
        engine.step("Weighting", () -> procedure.decide(sorted, engine.asTasks(), null));

    WeightedFacts facts = facts(options, input.tests().counts, weighting);
    Outcome<WeightedFacts> outcome =
        new Outcome<>(engine, COMMAND.name(), options, procedure.guarantee(), facts);
    Table groups = groups(engine, weighting, input.label());
    outcome.tables.put("results", results(input, engine.share(weighting)));
    outcome.tables.put("groups", groups);
    outcome.lines.add(facts.counts().line());
    outcome.lines.addAll(
        facts
            .findings()
            .lines(
                options.method + " in " + Wording.count(facts.groups(), "group"),
                options.alpha,
                "p"));
    if (weighting.whyNoGain != null) outcome.lines.add(weighting.whyNoGain);
    weighting.warnings.forEach(engine::warn);
    HypothesisReport.add(
        outcome,
        input.tests(),
        new PValuePlots(
            options.alpha,
            facts.counts().tested(),
            true,
            facts.pi0(),
            Double.NaN,
            true,
            facts.findings()));
    outcome.drawings.add(report -> WeightedReport.draw(report, weighting, groups));
    return outcome;
  }

  private static Table results(GroupedInput input, Broadcast<Weighting> weighting) {
    return input
        .tests()
        .annotate(
            new ResultColumns<WeightedRows>()
                .number("weight", WeightedRows::weights)
                .flag("rejected", WeightedRows::rejected),
            input
                .blocks()
                .map(
                    block ->
                        block.with(
                            weighting
                                .value()
                                .apply(
                                    block.data.keys(), block.data.families, block.data.tags()))));
  }

  private static Table groups(Engine engine, Weighting weighting, IntFunction<String> label) {
    return new TableBuilder<Integer>()
        .text("group", label::apply)
        .count("size", g -> weighting.sizes[g])
        .number("pi0", g -> weighting.nullShares[g])
        .number("weight", g -> weighting.meanWeights[g])
        .number("threshold", g -> PKey.toDouble(weighting.thresholds[g]))
        .count("rejected", g -> weighting.rejected[g])
        .of(engine, Arrays.stream(weighting.filledGroups()).boxed());
  }

  private static WeightedFacts facts(
      WeightedOptions options, RowCounts counts, Weighting weighting) {
    double threshold = Arrays.stream(weighting.thresholds).max().orElseThrow();
    return new WeightedFacts(
        counts,
        options.method,
        options.alpha,
        requireNonNull(options.pColumn),
        requireNonNull(options.pScale),
        weighting.filledGroups().length,
        weighting.pi0(),
        weighting.preTest,
        Findings.of(weighting.totalRejected(), weighting.rejectedByBh, threshold),
        weighting.whyNoGain);
  }
}
