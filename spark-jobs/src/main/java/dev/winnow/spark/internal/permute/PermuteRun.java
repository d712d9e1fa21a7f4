package dev.winnow.spark.internal.permute;

import dev.winnow.core.internal.bounds.Forest;
import dev.winnow.core.internal.bounds.PlacedTests;
import dev.winnow.core.internal.permute.Calibrated;
import dev.winnow.core.internal.permute.FeatureTest;
import dev.winnow.core.internal.permute.PermuteOptions;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.internal.bounds.BoundedTests;
import dev.winnow.spark.internal.bounds.SelectionPlan;
import dev.winnow.spark.internal.bounds.SortedTests;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.HypothesisReport;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValuePlots;
import dev.winnow.spark.internal.hypotheses.PlotMarks;
import dev.winnow.spark.internal.hypotheses.RowCounts;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Table;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;

/** One run of {@code permute}: test and calibrate, and then bound the selections of the results. */
public final class PermuteRun {
  public static final Command<PermuteOptions, PermuteFacts> COMMAND =
      Command.onTable(
          "permute",
          "Learns the dependence from shuffles: maxT, and calibrated post hoc bounds.",
          new PermuteOptions(),
          InputKind.NUMBERS,
          PermuteRun::run);

  private PermuteRun() {}

  private static Outcome<PermuteFacts> run(PermuteOptions given, Table table) {
    Engine engine = table.engine();
    TestedFeatures features =
        given.nullColumns == null ? MatrixTests.of(table, given) : NullColumns.of(table, given);
    Table results = features.results();
    SelectionPlan plan = SelectionPlan.of(results, given);
    PermuteOptions options = plan.resolve(features.options(), results.columns());
    HypothesisTable tests = HypothesisTable.ofKeys(results, features.key());
    JavaRDD<RowBlock<PlacedTests>> blocks =
        tests.blocks.map(own -> own.with(PlacedTests.of(own.id(), own.data.keys(), row -> -1)));
    BoundedTests bounded =
        BoundedTests.of(
            tests,
            blocks,
            SortedTests.of(tests, blocks, Forest.none()),
            engine.share(features.calibrated().calibration()),
            options,
            plan);
    PermuteFacts facts = facts(features, tests.counts, bounded);

    Outcome<PermuteFacts> outcome =
        new Outcome<>(engine, COMMAND.name(), options, Calibrated.guarantee(options), facts);
    outcome.tables.put(
        "results",
        options.maxFdp == null
            ? results
            : tests.annotate(bounded.addFlags(new ResultColumns<>()), blocks));
    if (features.test() != null)
      outcome.drawings.add(report -> report.figures.add(Volcano.of(features, bounded)));
    bounded.addTo(outcome, Map.of());
    describe(facts, bounded, outcome.lines);
    int key = features.key();
    outcome.drawings.add(
        report -> report.top("Smallest p-values", results, row -> row.number(key)));
    HypothesisReport.add(
        outcome,
        tests,
        new PValuePlots(
            options.alpha, tests.counts.tested(), true, Double.NaN, Double.NaN, false, null),
        new PlotMarks(
            facts.rejected() == 0 ? Double.NaN : features.rejections().threshold, List::of));
    return outcome;
  }

  private static PermuteFacts facts(
      TestedFeatures features, RowCounts counts, BoundedTests bounded) {
    PermuteOptions options = features.options();
    Calibrated calibrated = features.calibrated();
    FeatureTest test = features.test();
    SelectionBound all = bounded.envelope().all();
    return new PermuteFacts(
        counts,
        test == null ? null : test.design.samples(),
        options.statistic,
        features.groups().isEmpty() ? null : features.groups(),
        features.permutations(),
        test == null ? null : test.shuffling.exhaustive,
        options.alpha,
        options.template,
        calibrated.thresholds(),
        PKey.toDouble(calibrated.lambda()),
        PKey.isTiny(calibrated.lambda()) ? PKey.negLog10(calibrated.lambda()) : Double.NaN,
        calibrated.steps(),
        calibrated.simesFailures(),
        bounded.bounds().size(),
        all.maxFalse(),
        all.minTrue(),
        bounded.withinFdp(),
        features.rejections().count,
        PKey.toDouble(features.rejections().threshold));
  }

  private static void describe(PermuteFacts facts, BoundedTests bounded, List<String> lines) {
    String tested =
        facts.samples() == null
            ? Wording.count(facts.counts().tested(), "test")
            : Wording.format(
                "%s of %s, tested by %s%s",
                Wording.count(facts.counts().tested(), "feature"),
                Wording.count(facts.samples(), "sample"),
                facts.statistic(),
                facts.groups() == null
                    ? ""
                    : " as "
                        + RowProblem.show(facts.groups().get(1))
                        + " less "
                        + RowProblem.show(facts.groups().get(0)));
    lines.add(
        Wording.format(
            "%s, with %s%s.",
            tested,
            Boolean.TRUE.equals(facts.exhaustive()) ? "all " : "",
            Wording.count(facts.permutations(), "shuffle")));
    lines.add(
        Wording.format(
            "%,d rejected by maxT at level %s.", facts.rejected(), Wording.plain(facts.alpha())));
    lines.add(
        Wording.format(
            "Real findings by the %s template, with its parameter calibrated to %s:",
            facts.template(),
            Double.isNaN(facts.negLog10Lambda())
                ? Wording.rounded(facts.lambda())
                : Report.rounded(Numbers.formatKey(-facts.negLog10Lambda()))));
    bounded.describe(lines);
    lines.add(
        Wording.format(
            "Simes' inequality, on which posthoc rests, fails at this level in %s%% of the"
                + " shuffles.",
            Wording.brief(100 * facts.simesFailures())));
  }
}
