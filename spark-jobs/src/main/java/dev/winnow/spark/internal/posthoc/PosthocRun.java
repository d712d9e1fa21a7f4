package dev.winnow.spark.internal.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.posthoc.Calibration;
import dev.winnow.core.internal.posthoc.DividedTests;
import dev.winnow.core.internal.posthoc.Envelope;
import dev.winnow.core.internal.posthoc.Forest;
import dev.winnow.core.internal.posthoc.NamedCondition;
import dev.winnow.core.internal.posthoc.PlacedTests;
import dev.winnow.core.internal.posthoc.PosthocChecks;
import dev.winnow.core.internal.posthoc.PosthocOptions;
import dev.winnow.core.internal.posthoc.PosthocProcedure;
import dev.winnow.core.internal.posthoc.RegionTree;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.Findings;
import dev.winnow.spark.internal.hypotheses.HypothesisReport;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValueInput;
import dev.winnow.spark.internal.hypotheses.PValuePlots;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.posthoc.Selections.NamedBound;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TableBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * One run of {@code posthoc}: place the tests in regions, sort them, calibrate, and bound the
 * selections.
 */
public final class PosthocRun {
  public static final Command<PosthocOptions, PosthocFacts> COMMAND =
      Command.onTable(
          "posthoc",
          "Bounds the false positives in any selection, however it was picked.",
          new PosthocOptions(),
          InputKind.P_VALUES,
          PosthocRun::run);

  private PosthocRun() {}

  private static Outcome<PosthocFacts> run(PosthocOptions given, Table table) {
    int by = given.selectBy == null ? -1 : table.columns().require("--select-by", given.selectBy);
    BedPlaces bed = Selections.bed(given.selectBed, table, given);
    Engine engine = table.engine();
    warnOfNames(given.select, table.columns(), engine);
    Placement placement =
        Placement.read(bed == null ? given : bed.resolve(given, table.columns()), table);
    PosthocOptions options = placement.options();
    PosthocProcedure procedure = new PosthocProcedure(options);
    Forest forest = placement.forest();
    DividedTests sorted = SortedTests.of(placement, forest);
    Broadcast<Calibration> calibration =
        engine.share(
            engine.step("Calibrating", () -> procedure.calibrate(sorted.all(), forest, sorted)));
    Envelope envelope = envelope(placement, sorted, calibration);
    Selections selections = new Selections(placement, calibration);
    List<NamedBound> bounds = new ArrayList<>();
    bounds.add(new NamedBound(PosthocOptions.ALL, envelope.all()));
    bounds.addAll(selections.answer(options.select, by, bed));
    FamilyStats stats = FamilyStats.of(sorted.all(), sorted.all().size(), options.alpha);
    check(placement, sorted.all(), forest);
    JavaRDD<RowBlock<double[]>> rejected = holmDecisions(placement, calibration);

    PosthocFacts facts = facts(placement, forest, bounds, stats, rejected);
    Outcome<PosthocFacts> outcome =
        new Outcome<>(engine, COMMAND.name(), options, procedure.guarantee(), facts);
    outcome.attach(Selections.class, selections);
    outcome.tables.put("selections", selections.table(bounds));
    outcome.tables.put("regions", regions(placement, forest, calibration));
    outcome.tables.put("envelope", table(engine, engine.share(envelope)));
    if (rejected != null) outcome.tables.put("results", results(placement.tests(), rejected));
    PosthocReport.describe(facts, options.usesRegions(), bounds, outcome.lines);
    outcome.lines.addAll(placement.input().lines());
    outcome.drawings.add(report -> PosthocReport.draw(report, outcome, envelope, forest.size()));
    HypothesisReport.add(outcome, placement.tests(), plots(facts));
    return outcome;
  }

  private static void check(Placement placement, Ranking sorted, Forest forest) {
    PValueInput input = placement.input();
    Remarks remarks = input.tests().engine.remarks;
    input.checking(
        () -> {
          input.checks().run(() -> PValueSurvey.of(sorted), 0, 1, remarks);
          PosthocChecks.run(
              placement.options(), sorted.size(), () -> placement.neighbours(forest), remarks);
        });
  }

  private static void warnOfNames(List<NamedCondition> conditions, Columns columns, Engine engine) {
    String warning =
        "The selection %s is named like a column. What stands before the first = of --select is a"
            + " name, and no part of the condition.";
    for (NamedCondition one : conditions) {
      if (columns.find(one.name()) >= 0) engine.warn(Wording.format(warning, one.name()));
    }
  }

  private static Envelope envelope(
      Placement placement, DividedTests sorted, Broadcast<Calibration> calibration) {
    Engine engine = placement.tests().engine;
    Partitioned<PlacedTests> tests = engine.parts(placement.blocks()).view(block -> block.data);
    return engine.step(
        "Bounding the smallest p-values",
        () -> Envelope.of(tests, sorted, calibration::value, Envelope.HEAD));
  }

  /** Null unless the bound is Holm's, the only one that rejects single tests. */
  private static @Nullable JavaRDD<RowBlock<double[]>> holmDecisions(
      Placement placement, Broadcast<Calibration> calibration) {
    if (placement.options().bound != PosthocBound.HOLM) return null;
    return placement.blocks().map(own -> own.with(calibration.value().holmDecisions(own.data)));
  }

  private static Table results(HypothesisTable tests, JavaRDD<RowBlock<double[]>> rejected) {
    return tests.annotate(new ResultColumns<double[]>().flag("rejected", flags -> flags), rejected);
  }

  private static PValuePlots plots(PosthocFacts facts) {
    long tested = facts.counts().tested();
    double lambda = facts.genomicControl() > 1 ? Double.NaN : facts.lambdaGc();
    return new PValuePlots(facts.alpha(), tested, true, Double.NaN, lambda, true, facts.findings());
  }

  private static Table regions(
      Placement placement, Forest forest, Broadcast<Calibration> calibration) {
    Engine engine = placement.tests().engine;
    Broadcast<RegionTree> tree = engine.share(placement.tree());
    Broadcast<int[]> depths = engine.share(forest.depths());
    Broadcast<long[]> sizes = engine.share(forest.sizes);
    Memberships.Lister<PlacedTests> members =
        (tests, visitor) -> calibration.value().listRegions(tests, visitor);
    Supplier<long[]> minTrue =
        () -> Memberships.minTrue(engine, placement.blocks(), members, forest.size(), calibration);
    Broadcast<long[]> bounds = engine.share(calibration.value().regionBounds(minTrue));
    return new TableBuilder<Integer>()
        .text("region", r -> tree.value().name(r))
        .count("depth", r -> (long) depths.value()[r])
        .count("size", r -> sizes.value()[r])
        .count("max_false", r -> bounds.value()[r])
        .of(engine, TableBuilder.numbers(engine, forest.size()));
  }

  private static Table table(Engine engine, Broadcast<Envelope> envelope) {
    TableBuilder<Integer> columns =
        new TableBuilder<Integer>()
            .count("k", i -> envelope.value().sizes[i])
            .number("p", i -> PKey.toDouble(envelope.value().keys[i]))
            .count("max_false", i -> envelope.value().bounds[i]);
    if (Arrays.stream(envelope.value().keys).anyMatch(PKey::isTiny))
      columns.number("neg_log10_p", i -> PKey.negLog10(envelope.value().keys[i]));
    return columns.of(engine, TableBuilder.numbers(engine, envelope.value().sizes.length));
  }

  private static PosthocFacts facts(
      Placement placement,
      Forest forest,
      List<NamedBound> bounds,
      FamilyStats stats,
      @Nullable JavaRDD<RowBlock<double[]>> rejected) {
    PosthocOptions options = placement.options();
    SelectionBound all = bounds.get(0).bound();
    long outside = all.size() - forest.covered();
    return new PosthocFacts(
        placement.tests().counts,
        options.bound,
        options.alpha,
        requireNonNull(options.pColumn),
        requireNonNull(options.pScale),
        forest.distinct(),
        bounds.size(),
        all.maxFalse(),
        all.minTrue(),
        options.usesRegions() && outside > 0 ? outside : null,
        placement.input().checks().lambdaGc(stats.lambdaGc()),
        placement.input().checks().divisor(),
        options.advice(),
        rejected == null
            ? null
            : Findings.of(RowBlock.countFlags(rejected), stats.rejectedByBh(), Double.NaN));
  }
}
