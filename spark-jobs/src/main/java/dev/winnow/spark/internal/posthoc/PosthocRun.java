package dev.winnow.spark.internal.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.bounds.Calibration;
import dev.winnow.core.internal.bounds.DividedTests;
import dev.winnow.core.internal.bounds.Forest;
import dev.winnow.core.internal.bounds.Overlaps;
import dev.winnow.core.internal.bounds.PlacedTests;
import dev.winnow.core.internal.bounds.RegionSet;
import dev.winnow.core.internal.bounds.RegionTests;
import dev.winnow.core.internal.bounds.RegionTree;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.posthoc.PosthocChecks;
import dev.winnow.core.internal.posthoc.PosthocOptions;
import dev.winnow.core.internal.posthoc.PosthocProcedure;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.internal.bounds.BoundedTests;
import dev.winnow.spark.internal.bounds.Memberships;
import dev.winnow.spark.internal.bounds.SelectionPlan;
import dev.winnow.spark.internal.bounds.SortedTests;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.Findings;
import dev.winnow.spark.internal.hypotheses.HypothesisReport;
import dev.winnow.spark.internal.hypotheses.PValueInput;
import dev.winnow.spark.internal.hypotheses.PValuePlots;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TableBuilder;
import java.util.Map;
import java.util.function.Supplier;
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
    Engine engine = table.engine();
    SelectionPlan plan = SelectionPlan.of(table, given);
    Placement placement = Placement.read(plan.resolve(given, table.columns()), table);
    PosthocOptions options = placement.options();
    PosthocProcedure procedure = new PosthocProcedure(options);
    RegionSet set = placement.regions();
    DividedTests sorted =
        SortedTests.of(
            placement.tests(), placement.blocks(), options.usesRegions() ? set : Forest.none());
    RegionTests members =
        set instanceof Overlaps && options.usesRegions() ? eachSorted(placement, set) : sorted;
    Broadcast<Calibration> calibration =
        engine.share(
            engine.step("Calibrating", () -> procedure.calibrate(sorted.all(), set, members)));
    BoundedTests bounded =
        BoundedTests.of(placement.tests(), placement.blocks(), sorted, calibration, options, plan);
    FamilyStats stats = FamilyStats.of(sorted.all(), sorted.all().size(), options.alpha);
    check(placement, sorted.all(), set);
    // Only Holm's bound rejects single tests.
    Kernel<PlacedTests, double[]> rejected =
        options.bound == PosthocBound.HOLM
            ? tests -> calibration.value().holmDecisions(tests)
            : null;
    PosthocFacts facts = facts(placement, set, bounded, stats, rejected);

    Outcome<PosthocFacts> outcome =
        new Outcome<>(engine, COMMAND.name(), options, procedure.guarantee(), facts);
    Table regions = regions(placement, set, calibration);
    bounded.addTo(outcome, Map.of("regions", regions));
    ResultColumns<PlacedTests> columns = new ResultColumns<>();
    if (rejected != null) columns.flag("rejected", rejected);
    if (rejected != null || options.maxFdp != null)
      outcome.tables.put(
          "results", placement.tests().annotate(bounded.addFlags(columns), placement.blocks()));
    PosthocReport.describe(facts, options.usesRegions(), bounded, outcome.lines);
    outcome.lines.addAll(placement.input().lines());
    if (set.size() > 0) outcome.drawings.add(report -> PosthocReport.drawRegions(report, regions));
    HypothesisReport.add(outcome, placement.tests(), plots(facts));
    return outcome;
  }

  private static Memberships.Lister<PlacedTests> membersUpTo(
      double cutoff, Broadcast<RegionSet> set) {
    return (tests, visitor) -> tests.listRegions(set.value(), cutoff, visitor);
  }

  /** Regions that overlap share no order, so each is sorted by itself. */
  private static RegionTests eachSorted(Placement placement, RegionSet set) {
    Engine engine = placement.tests().engine;
    SortedShards shards =
        Memberships.sort(engine, placement.blocks(), membersUpTo(1, engine.share(set)), set.sizes);
    return score ->
        shards.eachFamily((region, keys) -> Overlaps.least(keys, score)).stream()
            .mapToDouble(least -> least)
            .toArray();
  }

  private static void check(Placement placement, Ranking sorted, RegionSet set) {
    PValueInput input = placement.input();
    Remarks remarks = input.tests().engine.remarks;
    input.checking(
        () -> {
          input.checks().run(() -> PValueSurvey.of(sorted), 0, 1, remarks);
          PosthocChecks.run(
              placement.options(), sorted.size(), () -> placement.neighbours(set), remarks);
        });
  }

  private static PValuePlots plots(PosthocFacts facts) {
    long tested = facts.counts().tested();
    double lambda = facts.genomicControl() > 1 ? Double.NaN : facts.lambdaGc();
    return new PValuePlots(facts.alpha(), tested, true, Double.NaN, lambda, true, facts.findings());
  }

  private static Table regions(
      Placement placement, RegionSet set, Broadcast<Calibration> calibration) {
    Engine engine = placement.tests().engine;
    Broadcast<RegionTree> tree = engine.share(placement.tree());
    Broadcast<int[]> depths = engine.share(set.depths());
    Broadcast<long[]> sizes = engine.share(set.sizes);
    Supplier<long[]> minTrue =
        () ->
            Memberships.minTrue(
                engine,
                placement.blocks(),
                membersUpTo(calibration.value().cutoff(), engine.share(set)),
                set.size(),
                calibration);
    Broadcast<long[]> bounds = engine.share(calibration.value().regionBounds(minTrue));
    return new TableBuilder<Integer>()
        .text("region", r -> tree.value().name(r))
        .count("depth", r -> (long) depths.value()[r])
        .count("size", r -> sizes.value()[r])
        .count("max_false", r -> bounds.value()[r])
        .of(engine, TableBuilder.numbers(engine, set.size()));
  }

  private static PosthocFacts facts(
      Placement placement,
      RegionSet set,
      BoundedTests bounded,
      FamilyStats stats,
      @Nullable Kernel<PlacedTests, double[]> rejected) {
    PosthocOptions options = placement.options();
    SelectionBound all = bounded.envelope().all();
    long outside = all.size() - set.covered();
    return new PosthocFacts(
        placement.tests().counts,
        options.bound,
        options.alpha,
        requireNonNull(options.pColumn),
        requireNonNull(options.pScale),
        set.distinct(),
        bounded.bounds().size(),
        all.maxFalse(),
        all.minTrue(),
        bounded.withinFdp(),
        options.usesRegions() && outside > 0 ? outside : null,
        placement.input().checks().lambdaGc(stats.lambdaGc()),
        placement.input().checks().divisor(),
        options.advice(),
        rejected == null
            ? null
            : Findings.of(
                RowBlock.countFlags(
                    placement.blocks().map(block -> block.with(rejected.apply(block.data)))),
                stats.rejectedByBh(),
                Double.NaN));
  }
}
