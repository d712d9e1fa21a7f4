package dev.winnow.spark.internal.weighted;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.internal.weighted.Bins;
import dev.winnow.core.internal.weighted.Folds;
import dev.winnow.core.internal.weighted.SortedGroups;
import dev.winnow.core.internal.weighted.WeightedOptions;
import dev.winnow.core.internal.weighted.WeightedProcedure;
import dev.winnow.core.internal.weighted.Weighting;
import dev.winnow.core.internal.weighted.Weighting.WeightedRows;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.Findings;
import dev.winnow.spark.internal.hypotheses.HypothesisReport;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValueReader;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.Shard;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.ResultColumn;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * One run of {@code weighted}: give each test a group and a fold, sort the groups, learn the
 * weights, and broadcast them.
 */
public final class WeightedRun {
  public static final Command<WeightedOptions> COMMAND =
      Command.onTable(
          "weighted",
          "Controls the false discovery rate with weights learnt from a covariate.",
          new WeightedOptions(),
          (options, table) -> new WeightedRun(options.resolved(), table).run());

  private static final int MAX_BARS = 300;

  private final WeightedOptions spec;

  private final Table table;
  private final Engine engine;
  private final WeightedProcedure procedure;
  private final HypothesisTable tests;

  WeightedRun(WeightedOptions spec, Table table) {
    this.spec = spec;

    this.table = table;
    engine = table.engine();
    procedure = new WeightedProcedure(spec);
    Columns columns = table.columns();
    PValueColumn pValues = HypothesisTable.findPValues(table, spec);
    int source =
        spec.covariate != null
            ? columns.require("--covariate", spec.covariate)
            : columns.require("--group-column", requireNonNull(spec.groupColumn));
    String name = columns.name(source);
    Checks.require(
        source != pValues.columns()[0],
        "The p-values cannot be their own covariate. Name a column that is independent of them"
            + " under the null.");
    if (ColumnNames.isOutcome(name))
      engine.warn(
          "The name "
              + name
              + " suggests a result of the test itself. Unless it is independent of the p-values"
              + " under the null, the guarantee is void.");
    List<int[]> groupings = new ArrayList<>();
    if (spec.covariate == null) groupings.add(new int[] {source});
    if (spec.foldBy != null) groupings.add(new int[] {columns.require("--fold-by", spec.foldBy)});
    tests =
        HypothesisTable.read(
            table,
            spec,
            new PValueReader(pValues, spec.covariate == null ? List.of() : List.of(source)),
            new int[0],
            groupings);
  }

  Outcome run() {
    Bins bins = spec.covariate == null ? null : bins();
    int groups = bins == null ? tests.groups(0).size() : bins.count();
    WeightedProcedure.requireFewGroups(groups);
    JavaRDD<RowBlock<KeyColumns>> blocks = assign(bins);
    long[] sizes = bins == null ? tests.groups(0).tests : count(blocks, groups);
    SortedGroups grouped =
        new SortedGroups(
            sizes,
            engine.parts(SortedShards.sort(engine, blocks, sizes).sorted().map(Shard::runs)));
    Weighting weighting =
        engine.step("Weighting", () -> procedure.decide(grouped, engine.asTasks(), null));

    Outcome outcome = new Outcome(engine, "weighted", spec, procedure.guarantee());
    outcome.tables.put("results", annotate(blocks, engine.share(weighting)));
    outcome.tables.put(
        "groups", groups(weighting, bins == null ? tests.groups(0).labels::get : bins::label));
    summarize(outcome, weighting);
    HypothesisReport.add(outcome, table, tests);
    outcome.drawings.add(
        report -> draw(report, weighting, requireNonNull(outcome.tables.get("groups"))));
    return outcome;
  }

  private static void draw(Report report, Weighting weighting, Table groups) {
    double[] weights =
        IntStream.range(0, weighting.sizes.length)
            .filter(g -> weighting.sizes[g] > 0)
            .mapToDouble(g -> weighting.meanWeights[g])
            .toArray();
    int stride = weights.length / MAX_BARS + 1;
    Figure figure =
        new Figure(
            "Weights by group",
            "A group with a higher weight is tested more leniently."
                + (stride > 1 ? " One group in " + stride + " is drawn." : ""),
            "Group, in the order of the table of groups",
            "Weight");
    figure.wholeX = true;
    report.figures.add(
        figure
            .add(
                "",
                Figure.Mark.BARS,
                IntStream.iterate(0, g -> g < weights.length, g -> g + stride)
                    .mapToObj(g -> new double[] {g + 1, weights[g]}))
            .add(
                "Unweighted",
                Figure.Mark.GUIDE,
                new double[] {0, weights.length + 1},
                new double[] {1, 1}));
    report.top("Groups with the most discoveries", groups, row -> -row.number(5));
  }

  private Bins bins() {
    JavaRDD<RowBlock<KeyColumns>> values =
        tests.blocks.map(
            block ->
                block.with(
                    new KeyColumns(
                        new int[0], Bins.values(block.data.values[0], block.data.values[1]))));
    long known =
        values
            .map(
                block ->
                    Arrays.stream(block.data.columns[0])
                        .filter(value -> !Double.isNaN(value))
                        .count())
            .fold(0L, Long::sum);
    int wanted = requireNonNull(spec.forCovariates(known).bins);
    spec.bins = wanted;
    return Bins.of(SortedShards.sort(engine, values, new long[] {known}).ranking(), wanted);
  }

  /** Each test's key in its group, tagged with its fold if the method has folds. */
  private JavaRDD<RowBlock<KeyColumns>> assign(@Nullable Bins bins) {
    BlockPlaces places = tests.places();
    int labels = bins == null ? 1 : 0;
    boolean labelled = spec.foldBy != null;
    Broadcast<Folds> folds =
        engine.share(Folds.of(spec, labelled ? tests.groups(labels).tests : new long[0]));
    return tests.blocks.map(
        block -> {
          double[] keys = block.data.values[0];
          int[] groups = bins == null ? block.data.groups[0] : bins.of(block.data.values[1]);
          double[] tags =
              folds
                  .value()
                  .assign(
                      keys,
                      places.firstRow(block),
                      labelled ? block.data.groups[labels] : new int[0]);
          return block.with(
              tags.length == 0 ? new KeyColumns(groups, keys) : new KeyColumns(groups, keys, tags));
        });
  }

  private static long[] count(JavaRDD<RowBlock<KeyColumns>> blocks, int groups) {
    return blocks.treeAggregate(
        new long[groups],
        (sizes, block) -> {
          for (int row = 0; row < block.rows(); row++) {
            if (!Double.isNaN(block.data.columns[0][row])) sizes[block.data.family(row)]++;
          }
          return sizes;
        },
        (a, b) -> IntStream.range(0, groups).mapToLong(g -> a[g] + b[g]).toArray());
  }

  private Table annotate(JavaRDD<RowBlock<KeyColumns>> blocks, Broadcast<Weighting> shared) {
    return tests.annotate(
        List.of(ResultColumn.number("weight"), ResultColumn.flag("rejected")),
        blocks.map(
            block -> {
              double[][] columns = block.data.columns;
              WeightedRows rows =
                  shared
                      .value()
                      .apply(
                          columns[0],
                          block.data.families,
                          columns.length == 1 ? new double[0] : columns[1]);
              return block.with(new double[][] {rows.weights(), rows.rejected()});
            }));
  }

  private Table groups(Weighting weighting, IntFunction<String> label) {
    List<Object[]> rows =
        IntStream.range(0, weighting.sizes.length)
            .filter(g -> weighting.sizes[g] > 0)
            .mapToObj(
                g ->
                    new Object[] {
                      label.apply(g),
                      weighting.sizes[g],
                      weighting.nullShares[g],
                      weighting.meanWeights[g],
                      PKey.toDouble(weighting.thresholds[g]),
                      weighting.rejected[g]
                    })
            .toList();
    return FrameTable.of(
        engine,
        List.of(
            Table.field("group", DataTypes.StringType),
            Table.field("size", DataTypes.LongType),
            Table.field("pi0", DataTypes.DoubleType),
            Table.field("weight", DataTypes.DoubleType),
            Table.field("threshold", DataTypes.DoubleType),
            Table.field("rejected", DataTypes.LongType)),
        rows);
  }

  private void summarize(Outcome outcome, Weighting weighting) {
    tests.report(outcome);
    long groups = Arrays.stream(weighting.sizes).filter(size -> size > 0).count();
    outcome
        .fact("method", spec.method)
        .fact("alpha", spec.alpha)
        .fact("p_column", spec.pColumn)
        .fact("p_scale", spec.pScale)
        .fact("groups", groups)
        .fact("pi0", weighting.pi0())
        .fact("pretest_p", weighting.preTest);
    Findings.report(
        outcome,
        spec.method + " in " + Wording.count(groups, "group"),
        spec.alpha,
        weighting.totalRejected(),
        weighting.rejectedByBh,
        Arrays.stream(weighting.thresholds).max().orElseThrow(),
        "p");
    if (weighting.whyNoGain != null) {
      outcome.fact("why_no_gain", weighting.whyNoGain);
      outcome.lines.add(weighting.whyNoGain);
    }
    weighting.warnings.forEach(engine::warn);
  }
}
