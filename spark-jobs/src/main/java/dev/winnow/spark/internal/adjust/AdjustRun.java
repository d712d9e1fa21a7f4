package dev.winnow.spark.internal.adjust;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.internal.adjust.AdjustOptions;
import dev.winnow.core.internal.adjust.AdjustProcedure;
import dev.winnow.core.internal.adjust.AdjustTotals;
import dev.winnow.core.internal.adjust.GivenWeights;
import dev.winnow.core.internal.assumptions.GenomicControl;
import dev.winnow.core.internal.assumptions.PValueChecks;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.pvalue.Curve;
import dev.winnow.core.internal.pvalue.FamilyFit;
import dev.winnow.core.internal.pvalue.FamilyProcedure;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Thinning;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Jobs;
import dev.winnow.spark.internal.hypotheses.Findings;
import dev.winnow.spark.internal.hypotheses.GroupTable;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.NumberColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisReport;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValueInput;
import dev.winnow.spark.internal.hypotheses.PValuePlots;
import dev.winnow.spark.internal.hypotheses.PlotMarks;
import dev.winnow.spark.internal.hypotheses.ThinnedKeys;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.io.detect.Producer;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.ShardFit;
import dev.winnow.spark.internal.sort.ShardFit.NumberedFit;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.traits.TraitInput;
import dev.winnow.spark.internal.traits.TraitTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** One run of {@code adjust}: read the keys, sort them, decide, and look each row up. */
public final class AdjustRun {
  public static final Command<AdjustOptions, AdjustFacts> COMMAND =
      Command.onTable(
          "adjust",
          "Adjusts p-values for multiple testing, exactly.",
          new AdjustOptions(),
          InputKind.P_VALUES,
          AdjustRun::run);

  /** Among more families, each has too few bins for thinning to save much. */
  private static final int MOST_THINNED = 100_000;

  private AdjustRun() {}

  private static Outcome<AdjustFacts> run(AdjustOptions given, Table table) {
    TraitInput traits = TraitInput.of(table, given, given.by);
    boolean logs = traits.reader.pValues().isLogarithmic() && given.hasAdjustedValues();
    AdjustOptions read = traits.reader.resolve(given).with(copy -> copy.logOutput |= logs);
    NumberColumn weights = weights(traits.table, read.weightColumn, traits.wanted);
    PValueInput pValues = PValueInput.read(traits.table, read, traits.wanted, false);
    HypothesisTable tests = pValues.tests();
    Engine engine = table.engine();
    long[] sizes = traits.familySizes(tests);
    AdjustOptions options =
        read.with(
            copy -> copy.summedTotals = copy.statesEachTotal() ? Arrays.stream(sizes).sum() : 0);
    PValueInput input = pValues.under(options);
    AdjustProcedure procedure = new AdjustProcedure(options);

    ThinnedKeys thinned =
        procedure.needsOnlySmallKeys() && sizes.length <= MOST_THINNED
            ? ThinnedKeys.of(tests, sizes, options.alpha)
            : null;
    SortedShards plain =
        thinned != null
            ? thinned.sorted()
            : sort(tests, block -> new KeyColumns(block.families(), block.keys()), tests.sample);
    SortedShards weighted =
        weights == null ? null : sort(tests, block -> weigh(block, weights), new double[0]);
    JavaRDD<ShardFit> fits =
        engine.keep(
            engine.step(
                "Deciding",
                () ->
                    ShardFit.ofEach(
                        thinned != null
                            ? onThinned(procedure, thinned.thinning())
                            : procedures(
                                procedure, options.statesEachTotal() ? engine.share(sizes) : null),
                        plain,
                        weighted)));
    AdjustTotals totals = totals(tests, fits);
    JavaRDD<RowBlock<double[]>> adjusted =
        requireNonNullElse(weighted, plain).lookUp(fits.map(fit -> fit.curves));
    Broadcast<Curve> curve = options.hasAdjustedValues() ? plain.onlyCurve() : null;
    if (engine.expectsReport() && curve == null && SortedShards.isSmall(tests.counts.tested()))
      engine.keep(adjusted);

    check(procedure, options, input, plain, thinned, totals);
    AdjustFacts facts =
        facts(options, traits, input, totals, advice(options, procedure, traits.table));
    String guarantee =
        procedure.guarantee()
            + (traits.byTrait
                ? ", within each trait and not over all of them."
                : GroupTable.scope(tests));
    Outcome<AdjustFacts> outcome = new Outcome<>(engine, COMMAND.name(), options, guarantee, facts);
    outcome.tables.put("results", traits.results(results(options, tests, adjusted)));
    if (!options.by.isEmpty()) outcome.tables.put("groups", groups(input, fits));
    describe(facts, weights != null, outcome.lines);
    outcome.lines.addAll(input.lines());
    double alpha = options.alpha;
    new TraitTable(traits, input, traits.byTrait ? stats(fits) : null)
        .addTo(
            outcome,
            adjusted.map(block -> block.with(PKey.atMost(block.data, alpha))),
            new long[0]);
    if (facts.advice() != null) outcome.lines.add(facts.advice());
    PlotMarks marks =
        new PlotMarks(
            tests.isInFamilies() || weights != null ? Double.NaN : totals.first().threshold, null);
    HypothesisReport.add(
        outcome, tests, plots(options, Arrays.stream(sizes).sum(), facts), marks, curve);
    return outcome;
  }

  /** {@code totals} is null unless each family's is stated. */
  private static Kernel<Integer, FamilyProcedure> procedures(
      AdjustProcedure procedure, @Nullable Broadcast<long[]> totals) {
    return family -> totals == null ? procedure : procedure.amongTotal(totals.value()[family]);
  }

  private static Kernel<Integer, FamilyProcedure> onThinned(
      AdjustProcedure procedure, Broadcast<Thinning> thinning) {
    return family ->
        (keys, none) ->
            procedure.decide(keys, null, thinning.value().stats(family, keys, procedure.alpha));
  }

  private static List<FamilyStats> stats(JavaRDD<ShardFit> fits) {
    return Jobs.collect(
        fits.flatMap(
            shard -> Stream.of(shard.fits).map(fit -> fit == null ? null : fit.stats).iterator()));
  }

  /** The findings of {@code adjust} are easily taken for loci or groups. */
  private static @Nullable String advice(
      AdjustOptions options, AdjustProcedure procedure, Table table) {
    if (!options.by.isEmpty())
      return "Nothing is controlled over the groups. To find the groups that have signal, use"
          + " hierarchy.";
    boolean variants =
        !procedure.allowsNoError()
            && options.pairs.isEmpty()
            && Producer.of(table).isAssociationStudy(table.columns());
    return variants
        ? "This FDR is over variants, and not over the loci that they form. For those, use loci."
        : null;
  }

  private static @Nullable NumberColumn weights(
      Table table, @Nullable String name, HypothesisColumns wanted) {
    if (name == null) return null;
    int column = table.columns().require("--weight-column", name);
    return wanted.number(column, weight -> requireValid(name, weight));
  }

  private static void requireValid(String column, double weight) {
    if (GivenWeights.isValid(weight)) return;
    String shown = Double.isNaN(weight) ? "missing" : Numbers.format(weight);
    throw new RowProblem("the weight " + column + " is " + shown + ". " + GivenWeights.REMEDY);
  }

  private static SortedShards sort(
      HypothesisTable tests, Kernel<HypothesisBlock, KeyColumns> keys, double[] sample) {
    return SortedShards.sort(tests.engine, tests.map(keys), tests.familySizes(), sample);
  }

  private static KeyColumns weigh(HypothesisBlock block, NumberColumn column) {
    double[] weights = column.in(block);
    return new KeyColumns(block.families(), GivenWeights.keys(block.keys(), weights), weights);
  }

  private static AdjustTotals totals(HypothesisTable tests, JavaRDD<ShardFit> fits) {
    AdjustTotals totals = new AdjustTotals(0);
    JavaRDD<AdjustTotals> byShard = fits.map(fit -> new AdjustTotals(fit.firstFamily, fit.fits));
    tests.engine.step("Deciding", () -> Jobs.collect(byShard)).forEach(totals::merge);
    totals.requireWeights(
        g -> tests.isInFamilies() ? " of the group " + tests.families().labels.show(g) : "");
    return totals;
  }

  private static void check(
      AdjustProcedure procedure,
      AdjustOptions options,
      PValueInput input,
      SortedShards sorted,
      @Nullable ThinnedKeys thinned,
      AdjustTotals totals) {
    Remarks remarks = input.tests().engine.remarks;
    boolean grouped = input.tests().isInFamilies();
    boolean byFamily = grouped && totals.families <= PValueChecks.MAX_FAMILIES;
    input.checking(
        () ->
            procedure.check(
                input.checks(),
                () -> thinned != null ? thinned.survey() : PValueSurvey.of(sorted.runs(), byFamily),
                totals,
                remarks));
    totals.review(grouped, !options.logOutput && options.hasAdjustedValues(), remarks);
  }

  /** The keys that were tested, and their adjusted ones. */
  private record AdjustedRows(double[] tested, double[] adjusted) {}

  private static Table results(
      AdjustOptions options, HypothesisTable tests, JavaRDD<RowBlock<double[]>> adjusted) {
    ResultColumns<AdjustedRows> columns = new ResultColumns<>();
    if (options.hasAdjustedValues()) columns.pValue("p_adjusted", AdjustedRows::adjusted);
    columns.flag("rejected", rows -> PKey.atMost(rows.adjusted, options.alpha));
    if (options.logOutput) columns.negLog10("neg_log10_p_adjusted", AdjustedRows::adjusted);
    if (options.genomicControl == null)
      return tests.annotate(
          columns, adjusted.map(block -> block.with(new AdjustedRows(new double[0], block.data))));
    return tests.annotate(
        columns.pValue("p_gc", AdjustedRows::tested),
        RowBlock.zip(
            tests.blocks, adjusted, (read, own) -> new AdjustedRows(read.data.keys(), own.data)));
  }

  private static Table groups(PValueInput input, JavaRDD<ShardFit> fits) {
    HypothesisTable tests = input.tests();
    GenomicControl control = input.checks().control();
    Broadcast<double[]> uncorrected =
        control == null ? null : tests.engine.share(control.lambdas());
    return GroupTable.withSizes(tests, NumberedFit::family)
        .count("rejected", row -> row.fit() == null ? 0 : row.fit().rejected)
        .number("threshold", row -> row.fit() == null ? 0 : PKey.toDouble(row.fit().threshold))
        .number("pi0", row -> row.fit() == null ? null : row.fit().pi0)
        .number(
            "lambda_gc",
            row ->
                row.fit() == null
                    ? null
                    : uncorrected == null
                        ? row.fit().stats.lambdaGc()
                        : uncorrected.value()[row.family()])
        .count("rejected_by_bh", row -> row.fit() == null ? 0 : row.fit().stats.rejectedByBh())
        .of(tests.engine, fits.flatMap(shard -> shard.numbered().iterator()));
  }

  private static AdjustFacts facts(
      AdjustOptions options,
      TraitInput traits,
      PValueInput input,
      AdjustTotals totals,
      @Nullable String advice) {
    HypothesisTable tests = input.tests();
    boolean grouped = tests.isInFamilies();
    FamilyFit fit = totals.first();
    return new AdjustFacts(
        tests.counts,
        options.statedTests() > 0 ? options.statedTests() : null,
        options.method,
        options.alpha,
        requireNonNull(options.pColumn),
        requireNonNull(options.pScale),
        totals.zeros,
        Findings.of(totals.rejected, totals.rejectedByBh, grouped ? Double.NaN : fit.threshold),
        options.by.isEmpty() ? null : totals.families,
        traits.count(tests),
        grouped ? Double.NaN : fit.pi0,
        grouped ? Double.NaN : input.checks().lambdaGc(fit.stats.lambdaGc()),
        input.checks().divisor(),
        advice);
  }

  private static void describe(AdjustFacts facts, boolean weighted, List<String> lines) {
    lines.add(facts.counts().line());
    String method = (weighted ? "weighted " : "") + facts.method();
    lines.addAll(facts.findings().lines(method, facts.alpha(), weighted ? "p/w" : "p"));
    if (facts.groups() != null) lines.add(GroupTable.line(facts.groups()));
    if (Double.isNaN(facts.pi0())) return;
    String line = "Share of nulls (pi0): " + Wording.rounded(facts.pi0()) + ".";
    if (!Double.isNaN(facts.lambdaGc()))
      line += " Genomic-control lambda: " + Wording.rounded(facts.lambdaGc()) + ".";
    lines.add(line);
  }

  private static PValuePlots plots(AdjustOptions options, long family, AdjustFacts facts) {
    boolean whole = options.statedTests() == 0;
    // After a correction the plot finds the lambda of what it draws.
    double lambda = options.genomicControl == null ? facts.lambdaGc() : Double.NaN;
    boolean anyLevel = options.adjustsForAnyLevel();
    return new PValuePlots(
        options.alpha, family, whole, facts.pi0(), lambda, anyLevel, facts.findings());
  }
}
