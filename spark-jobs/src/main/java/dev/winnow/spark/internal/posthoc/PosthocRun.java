package dev.winnow.spark.internal.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.posthoc.Calibration;
import dev.winnow.core.internal.posthoc.Forest;
import dev.winnow.core.internal.posthoc.ForestBound;
import dev.winnow.core.internal.posthoc.PosthocOptions;
import dev.winnow.core.internal.posthoc.PosthocProcedure;
import dev.winnow.core.internal.posthoc.RegionTree;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.PValueWarnings;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.Findings;
import dev.winnow.spark.internal.hypotheses.HypothesisReport;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.ResultColumn;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.DataTypes;

/**
 * One run of {@code posthoc}: place the tests in regions, sort them, calibrate, and bound the
 * selections.
 */
public final class PosthocRun {
  public static final Command<PosthocOptions> COMMAND =
      Command.onTable(
          "posthoc",
          "Bounds the false positives in any selection, however it was picked.",
          new PosthocOptions(),
          (options, table) -> new PosthocRun(options.resolved(), table).run());

  private static final int SELECTIONS_SHOWN = 5;

  private final PosthocOptions spec;
  private final Table table;
  private final Engine engine;
  private final PosthocProcedure procedure;

  PosthocRun(PosthocOptions spec, Table table) {
    this.spec = spec;
    this.table = table;
    engine = table.engine();
    procedure = new PosthocProcedure(spec);
  }

  Outcome run() {
    int by = spec.selectBy == null ? -1 : table.columns().require("--select-by", spec.selectBy);
    BedPlaces loci =
        spec.selectBed == null ? null : BedPlaces.of("--select-bed", spec.selectBed, table, spec);
    for (String name : Selections.byName(spec.select).keySet()) {
      if (table.columns().find(name) >= 0)
        engine.warn(
            "The selection "
                + name
                + " is named like a column. What stands before the first = of --select is a name,"
                + " and no part of the condition.");
    }
    Placement placement = Placement.read(table, spec);
    Forest forest = forest(placement);
    SortedTests sorted =
        new SortedTests(
            engine,
            placement.blocks(),
            placement.tests().tested,
            spec.usesRegions() ? forest : Forest.of(new int[0], new long[0]));
    Broadcast<Calibration> calibration =
        engine.share(
            engine.step("Calibrating", () -> procedure.calibrate(sorted.all, forest, sorted)));
    Envelope envelope =
        engine.step(
            "Bounding the smallest p-values",
            () -> new Envelope(engine, placement.blocks(), sorted, calibration));
    Selections selections = new Selections(table, spec, placement, calibration);
    List<Selections.Named> bounds =
        new ArrayList<>(List.of(new Selections.Named(PosthocOptions.ALL, envelope.all())));
    bounds.addAll(selections.answer(Selections.byName(spec.select), by, loci));

    Outcome outcome = new Outcome(engine, "posthoc", spec, procedure.guarantee());
    outcome.attach(Selections.class, selections);
    outcome.tables.put("selections", selections.table(bounds));
    outcome.tables.put("regions", regions(placement, forest, calibration));
    outcome.tables.put("envelope", envelope.table(engine));
    placement.tests().report(outcome);
    summarize(outcome, forest, bounds);
    FamilyStats stats = FamilyStats.of(sorted.all, sorted.all.size(), spec.alpha);
    outcome.fact("lambda_gc", stats.lambdaGc());
    PValueWarnings.zeros(stats.zeros(), engine::warn);
    if (stats.lacksLargeValues()) engine.warn(PValueWarnings.needsAllTests(stats.largest()));
    if (spec.bound == PosthocBound.HOLM) reject(outcome, placement, calibration, stats);
    outcome.drawings.add(report -> PosthocReport.draw(report, outcome, envelope, forest.size()));
    HypothesisReport.add(outcome, table, placement.tests());
    return outcome;
  }

  private static Forest forest(Placement placement) {
    int regions = placement.outline().size();
    long[] own =
        regions == 0
            ? new long[0]
            : Memberships.reduce(
                placement.blocks(),
                (block, visitor) -> {
                  for (int row = 0; row < block[0].length; row++) {
                    if (!Double.isNaN(block[0][row]))
                      visitor.visit(0, block[0][row], (int) block[1][row]);
                  }
                },
                1,
                counts -> IntStream.range(0, regions).mapToLong(counts::at).toArray())[0];
    return Forest.of(placement.outline().parents, own);
  }

  private Table regions(Placement placement, Forest forest, Broadcast<Calibration> calibration) {
    Broadcast<RegionTree> outline = engine.share(placement.outline());
    ForestBound calibrated = calibration.value().byRegions;
    long[] bounds = calibrated != null ? calibrated.zeta : forest.sizes.clone();
    if (calibrated == null && bounds.length > 0) {
      long[] real =
          Memberships.minTrue(
              engine,
              placement.blocks(),
              (block, visitor) -> {
                int[] parents = outline.value().parents;
                double cutoff = requireNonNull(calibration.value().byKeys).cutoff();
                for (int row = 0; row < block[0].length; row++) {
                  for (int r = (int) block[1][row];
                      r >= 0 && block[0][row] <= cutoff;
                      r = parents[r]) visitor.visit(r, block[0][row], -1);
                }
              },
              bounds.length,
              calibration);
      Arrays.setAll(bounds, r -> bounds[r] - real[r]);
    }
    Broadcast<long[][]> figures =
        engine.share(
            new long[][] {
              Arrays.stream(forest.depths()).asLongStream().toArray(), forest.sizes, bounds
            });
    return FrameTable.of(
        engine,
        List.of(
            Table.field("region", DataTypes.StringType),
            Table.field("depth", DataTypes.LongType),
            Table.field("size", DataTypes.LongType),
            Table.field("max_false", DataTypes.LongType)),
        bounds.length,
        r ->
            new Object[] {
              outline.value().name(r),
              figures.value()[0][r],
              figures.value()[1][r],
              figures.value()[2][r]
            });
  }

  private void reject(
      Outcome outcome, Placement placement, Broadcast<Calibration> calibration, FamilyStats stats) {
    JavaRDD<RowBlock<double[][]>> rejected =
        placement
            .blocks()
            .map(
                block -> {
                  ForestBound bound = requireNonNull(calibration.value().byRegions);
                  double[] flags = block.data[0].clone();
                  for (int row = 0; row < flags.length; row++) {
                    if (!Double.isNaN(flags[row]))
                      flags[row] = bound.holmRejects(flags[row], (int) block.data[1][row]) ? 1 : 0;
                  }
                  return block.with(new double[][] {flags});
                });
    outcome.tables.put(
        "results", placement.tests().annotate(List.of(ResultColumn.flag("rejected")), rejected));
    long found =
        rejected
            .map(block -> Arrays.stream(block.data[0]).filter(flag -> flag == 1).count())
            .fold(0L, Long::sum);
    Findings.report(
        outcome,
        "Holm's procedure within regions",
        spec.alpha,
        found,
        stats.rejectedByBh(),
        Double.NaN,
        "p");
  }

  private void summarize(Outcome outcome, Forest forest, List<Selections.Named> bounds) {
    SelectionBound all = bounds.get(0).bound();
    outcome
        .fact("method", spec.bound)
        .fact("alpha", spec.alpha)
        .fact("p_column", spec.pColumn)
        .fact("p_scale", spec.pScale)
        .fact("regions", forest.distinct())
        .fact("selections", bounds.size())
        .fact("max_false", all.maxFalse())
        .fact("min_true", all.minTrue());
    long outside =
        all.size()
            - IntStream.range(0, forest.size())
                .filter(r -> forest.parents[r] < 0)
                .mapToLong(r -> forest.sizes[r])
                .sum();
    if (spec.usesRegions() && outside > 0) {
      outcome.fact("outside_regions", outside);
      outcome.lines.add(
          "Tests in no region, of which regions say nothing: " + Wording.count(outside) + ".");
    }
    outcome.lines.add(
        "Real findings by the bound "
            + spec.bound
            + (spec.usesRegions() ? " on " + Wording.count(forest.distinct(), "region") : "")
            + ":");
    Stream.concat(
            bounds.stream().limit(1),
            bounds.stream()
                .skip(1)
                .sorted(Comparator.comparingLong(s -> -s.bound().minTrue()))
                .limit(SELECTIONS_SHOWN))
        .forEach(
            s ->
                outcome.lines.add(
                    "  "
                        + s.name()
                        + ": at least "
                        + Wording.count(s.bound().minTrue())
                        + " of "
                        + Wording.count(s.bound().size())));
    if (bounds.size() > SELECTIONS_SHOWN + 1)
      outcome.lines.add(
          "  and "
              + Wording.count(bounds.size() - SELECTIONS_SHOWN - 1)
              + " more in the table of selections.");
  }
}
