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
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TableBuilder;
import java.util.Arrays;
import java.util.List;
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
          InputKind.P_VALUES,
          WeightedRun::run);

  private WeightedRun() {}

  private static Outcome<WeightedFacts> run(WeightedOptions given, Table table) {
    Engine engine = table.engine();
    GroupedInput input = GroupedInput.read(given, table);
    WeightedOptions options = input.options();
    WeightedProcedure procedure = new WeightedProcedure(options);
    SortedShards shards = SortedShards.sort(engine, input.blocks(), input.groups().sizes());
    SortedGroups sorted = new SortedGroups(input.groups().sizes(), shards.runs());
    Weighting weighting =
        engine.step("Weighting", () -> procedure.decide(sorted, engine.asTasks(), null));

    input.pValues().checking(() -> input.checks().run(sorted, weighting, engine.remarks));
    WeightedFacts facts = facts(input, weighting);
    Outcome<WeightedFacts> outcome =
        new Outcome<>(engine, COMMAND.name(), options, procedure.guarantee(), facts);
    Table groups = groups(engine, weighting, input.groups().label());
    outcome.tables.put("results", results(input, engine.share(weighting)));
    outcome.tables.put("groups", groups);
    describe(facts, outcome.lines);
    outcome.lines.addAll(input.pValues().lines());
    HypothesisReport.add(outcome, input.tests(), plots(facts));
    outcome.drawings.add(report -> WeightedReport.draw(report, weighting, groups));
    return outcome;
  }

  private static Table results(GroupedInput input, Broadcast<Weighting> weighting) {
    ResultColumns<WeightedRows> columns = new ResultColumns<>();
    columns.number("weight", WeightedRows::weights).flag("rejected", WeightedRows::rejected);
    if (input.options().genomicControl != null) columns.pValue("p_gc", WeightedRows::keys);
    return input
        .tests()
        .annotate(columns, input.blocks().map(block -> weigh(block, weighting.value())));
  }

  private static RowBlock<WeightedRows> weigh(RowBlock<KeyColumns> block, Weighting weighting) {
    return block.with(weighting.apply(block.data.keys(), block.data.families, block.data.tags()));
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

  private static WeightedFacts facts(GroupedInput input, Weighting weighting) {
    WeightedOptions options = input.options();
    double threshold = Arrays.stream(weighting.thresholds).max().orElseThrow();
    return new WeightedFacts(
        input.tests().counts,
        options.method,
        options.alpha,
        requireNonNull(options.pColumn),
        requireNonNull(options.pScale),
        weighting.filledGroups().length,
        weighting.pi0(),
        weighting.preTest,
        input.foldsBy(),
        input.pValues().checks().divisor(),
        Findings.of(weighting.totalRejected(), weighting.rejectedByBh, threshold),
        weighting.whyNoGain);
  }

  private static void describe(WeightedFacts facts, List<String> lines) {
    lines.add(facts.counts().line());
    String method = facts.method() + " in " + Wording.count(facts.groups(), "group");
    lines.addAll(facts.findings().lines(method, facts.alpha(), "p"));
    if (facts.whyNoGain() != null) lines.add(facts.whyNoGain());
  }

  private static PValuePlots plots(WeightedFacts facts) {
    long tested = facts.counts().tested();
    return new PValuePlots(
        facts.alpha(), tested, true, facts.pi0(), Double.NaN, true, facts.findings());
  }
}
