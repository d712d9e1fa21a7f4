package dev.winnow.spark.internal.discrete;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.discrete.DiscreteMethod;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.core.internal.discrete.CriticalValues;
import dev.winnow.core.internal.discrete.DiscreteOptions;
import dev.winnow.core.internal.discrete.DiscreteProcedure;
import dev.winnow.core.internal.discrete.ExactTest;
import dev.winnow.core.internal.discrete.Verdict;
import dev.winnow.core.internal.pvalue.FamilyProcedure;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.PValueWarnings;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.hypotheses.Findings;
import dev.winnow.spark.internal.hypotheses.GroupTable;
import dev.winnow.spark.internal.hypotheses.HypothesisReport;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.sort.Exchange;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.PerFamily;
import dev.winnow.spark.internal.sort.ShardFit;
import dev.winnow.spark.internal.sort.ShardLayout;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.ResultColumn;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import scala.Tuple2;

/**
 * One run of {@code discrete}: send tables to their margins' shards, decide on each family, and
 * answer each row.
 */
public final class DiscreteRun {
  public static final Command<DiscreteOptions> COMMAND =
      Command.onTable(
          "discrete",
          "Runs exact tests on counts, and a procedure that uses their discreteness.",
          new DiscreteOptions(),
          (options, table) -> new DiscreteRun(options.resolved(), table).run());

  private static final int MAX_DRAWN = 100_000;

  private final DiscreteOptions spec;
  private final Table table;
  private final Engine engine;
  private final DiscreteProcedure procedure;
  private final int[] by;
  private final CountInput tables;
  private final long[] sizes;

  /**
   * For each family: its discoveries, their largest key, BH's discoveries, and its tiny p-values.
   */
  private final double[][] figures;

  DiscreteRun(DiscreteOptions spec, Table table) {
    this.spec = spec;
    this.table = table;
    engine = table.engine();
    procedure = new DiscreteProcedure(spec);

    by = table.columns().require("--by", spec.by);
    tables = CountInput.read(table, spec, by);
    sizes = by.length == 0 ? new long[] {tables.tests().tested} : tables.tests().groups(0).tests;
    figures = new double[4][sizes.length];
    Arrays.fill(figures[1], PKey.ZERO);
  }

  Outcome run() {
    DiscreteProcedure rule = procedure;
    ExactTest model = tables.model();
    long windowSize = engine.tuning("windowSize", DiscreteProcedure.WINDOW_SIZE);
    ShardLayout layout =
        new ShardLayout(
            sizes, engine.taskSize("shardSize", tables.tests().tested, 20_000, 1_000_000));
    Broadcast<MarginRouter> router = engine.share(new MarginRouter(layout));
    Exchange exchange = new Exchange(tables.blocks(), router);
    JavaRDD<DiscreteShard> parts =
        engine.keep(
            exchange
                .slices()
                .mapPartitionsWithIndex(
                    (shard, slices) ->
                        List.of(
                                new DiscreteShard(
                                    shard, router.value().layout, slices, rule, model, windowSize))
                            .iterator(),
                    true));
    engine
        .step(
            "Testing",
            parts.flatMap(
                    part ->
                        IntStream.range(0, part.verdicts.length)
                            .filter(f -> part.verdicts[f] != null)
                            .mapToObj(
                                f ->
                                    figures(
                                        router.value().layout.firstFamily(part.shard) + f,
                                        part.verdicts[f]))
                            .iterator())
                ::collect)
        .forEach(this::record);

    PerFamily<Verdict> decided =
        engine.step(
            "Deciding",
            () ->
                PerFamily.of(
                    engine,
                    layout,
                    family ->
                        rule.decide(
                            family.in(parts).view(part -> requireNonNull(part.catalog)),
                            model,
                            windowSize)));
    Verdict[] divided = new Verdict[layout.shards()];
    for (int family : layout.dividedFamilies()) {
      Verdict verdict =
          decided.get(
              family,
              () -> {
                throw new IllegalStateException();
              });
      record(figures(family, verdict));
      for (int shard : layout.shardNumbers(family)) divided[shard] = verdict;
    }
    Broadcast<Verdict[]> verdicts = engine.share(divided);
    JavaRDD<RowBlock<double[][]>> answers =
        exchange.giveBack(
            exchange
                .slices()
                .zipPartitions(
                    parts,
                    (slices, one) -> {
                      DiscreteShard part = one.next();
                      return part.replies(slices, verdicts.value()[part.shard], rule);
                    }),
            DiscreteShard.width(rule));

    Outcome outcome =
        new Outcome(engine, "discrete", spec, rule.guarantee() + GroupTable.scope(by));
    JavaRDD<RowBlock<double[][]>> results = rule.isRandomized() ? randomize(answers) : answers;
    outcome.tables.put("results", annotate(results));
    HypothesisReport.add(outcome, table, tables.tests(), results);
    outcome.drawings.add(report -> drawCriticalValues(report, exchange, parts, layout, windowSize));
    if (by.length > 0) outcome.tables.put("groups", groups());
    if (spec.criticalValues)
      outcome.tables.put("critical_values", criticalValues(parts, router, verdicts));
    summarize(outcome);
    return outcome;
  }

  /** Decides on the first family again, with its critical values, unless those would take long. */
  private void drawCriticalValues(
      Report report,
      Exchange exchange,
      JavaRDD<DiscreteShard> parts,
      ShardLayout layout,
      long windowSize) {
    int family =
        SortedIndex.first(
            sizes.length, f -> Arrays.stream(sizes, 0, f + 1).anyMatch(size -> size > 0));
    if (spec.method == DiscreteMethod.DBL || (sizes[family] > MAX_DRAWN && !spec.criticalValues))
      return;
    DiscreteProcedure rule = new DiscreteProcedure(spec.with(copy -> copy.criticalValues = true));
    ExactTest model = tables.model();
    int shard = layout.firstShard(family);
    CriticalValues values =
        requireNonNull(
            (layout.isDivided(family)
                    ? rule.decide(
                        engine.parts(
                            Shuffles.only(parts, shard, shard + layout.shardsOf(family))
                                .map(part -> requireNonNull(part.catalog))),
                        model,
                        windowSize)
                    : exchange
                        .slices()
                        .mapPartitions(
                            slices ->
                                List.of(
                                        new DiscreteShard(
                                                shard, layout, slices, rule, model, windowSize)
                                            .verdicts[family - layout.firstFamily(shard)])
                                    .iterator())
                        .collectPartitions(new int[] {shard})[0]
                        .get(0))
                .criticalValues);
    DiscreteReport.draw(report, spec, values, sizes[family]);
  }

  private static double[] figures(int family, Verdict verdict) {
    return new double[] {
      family,
      (double) verdict.rejected,
      verdict.threshold,
      (double) verdict.rejectedByBh,
      (double) verdict.tiny
    };
  }

  /** Takes a family's number, then its first figures. */
  private void record(double[] family) {
    for (int f = 1; f < family.length; f++) figures[f - 1][(int) family[0]] = family[f];
  }

  /** Draws each row's p-value by its place in the table, and runs BH on them. */
  private JavaRDD<RowBlock<double[][]>> randomize(JavaRDD<RowBlock<double[][]>> answers) {
    long seed = spec.seed;
    DiscreteProcedure rule = procedure;
    BlockPlaces places = tables.tests().places();
    JavaRDD<RowBlock<KeyColumns>> drawn =
        engine.keep(
            RowBlock.zip(
                answers,
                tables.blocks(),
                (answer, read) -> {
                  double[] keys = answer.data[DiscreteShard.KEY].clone();
                  long first = places.firstRow(answer);
                  for (int row = 0; row < keys.length; row++) {
                    if (!Double.isNaN(keys[row]))
                      keys[row] =
                          DiscreteProcedure.randomize(
                              answer.data[DiscreteShard.THIRD][row], keys[row], seed, first + row);
                  }
                  return read.data.with(keys);
                }));
    SortedShards shards = SortedShards.sort(engine, drawn, sizes);
    FamilyProcedure bh = FamilyProcedure.bh(rule.alpha);
    JavaRDD<ShardFit> fits = engine.keep(ShardFit.of(bh, shards, null));
    fits.flatMap(
            shard ->
                IntStream.range(0, shard.fits.length)
                    .filter(f -> shard.fits[f] != null)
                    .mapToObj(
                        f ->
                            new double[] {
                              shard.firstFamily + f,
                              (double) shard.fits[f].rejected,
                              shard.fits[f].threshold
                            })
                    .iterator())
        .collect()
        .forEach(this::record);
    return RowBlock.zip(
        drawn,
        shards.lookUp(fits.map(fit -> fit.curves)),
        (keys, adjusted) ->
            new double[][] {
              keys.data.columns[0], PKey.atMost(adjusted.data, rule.alpha), adjusted.data
            });
  }

  private Table annotate(JavaRDD<RowBlock<double[][]>> answers) {
    List<ResultColumn> columns =
        new ArrayList<>(List.of(ResultColumn.pValue("p_value"), ResultColumn.flag("rejected")));
    if (procedure.hasAdjustedValues()) columns.add(ResultColumn.pValue("p_adjusted"));
    if (!spec.logOutput) return tables.tests().annotate(columns, answers);
    columns.add(ResultColumn.number("neg_log10_p_value"));
    return tables
        .tests()
        .annotate(
            columns,
            answers.map(
                block -> {
                  double[][] values = Arrays.copyOf(block.data, block.data.length + 1);
                  values[block.data.length] =
                      Arrays.stream(values[DiscreteShard.KEY]).map(PKey::negLog10).toArray();
                  return block.with(values);
                }));
  }

  private Table groups() {
    Broadcast<double[][]> shared = engine.share(figures);
    List<StructField> fields =
        List.of(
            Table.field("rejected", DataTypes.LongType),
            Table.field("threshold", DataTypes.DoubleType),
            Table.field("rejected_by_bh", DataTypes.LongType));
    return GroupTable.of(
        table,
        by,
        tables.tests().groups(0),
        fields,
        engine
            .tasks(1)
            .flatMap(
                task -> {
                  double[][] all = shared.value();
                  return IntStream.range(0, all[0].length)
                      .mapToObj(
                          f ->
                              new Tuple2<>(
                                  f,
                                  new Object[] {
                                    (long) all[0][f], PKey.toDouble(all[1][f]), (long) all[2][f]
                                  }))
                      .iterator();
                }));
  }

  /** Each of a divided family's shards writes a stretch of its ranks. */
  private Table criticalValues(
      JavaRDD<DiscreteShard> parts, Broadcast<MarginRouter> router, Broadcast<Verdict[]> verdicts) {
    JavaRDD<Tuple2<Integer, Object[]>> rows =
        parts
            .flatMap(
                part ->
                    IntStream.range(0, Math.max(1, part.verdicts.length))
                        .mapToObj(f -> new Tuple2<>(part, f))
                        .iterator())
            .flatMap(
                pair -> {
                  DiscreteShard part = pair._1();
                  ShardLayout layout = router.value().layout;
                  int family = layout.firstFamily(part.shard) + pair._2();
                  Verdict verdict =
                      part.catalog == null
                          ? part.verdicts[pair._2()]
                          : verdicts.value()[part.shard];
                  if (verdict == null) return Collections.emptyIterator();
                  CriticalValues values = requireNonNull(verdict.criticalValues);
                  long share = (long) part.shard - layout.firstShard(family);
                  return LongStream.rangeClosed(
                          1 + values.size * share / layout.shardsOf(family),
                          values.size * (share + 1) / layout.shardsOf(family))
                      .mapToObj(k -> new Tuple2<>(family, new Object[] {k, values.at(k)}))
                      .iterator();
                });
    List<StructField> fields =
        List.of(
            Table.field("k", DataTypes.LongType),
            Table.field("critical_value", DataTypes.DoubleType));
    return by.length == 0
        ? FrameTable.of(engine, fields, rows.map(Tuple2::_2))
        : GroupTable.labelled(table, by, tables.tests().groups(0), fields, rows);
  }

  private void summarize(Outcome outcome) {
    tables.tests().report(outcome);
    if (!spec.logOutput) PValueWarnings.tiny((long) Arrays.stream(figures[3]).sum(), engine::warn);
    long rejected = (long) Arrays.stream(figures[0]).sum();
    long byBh = (long) Arrays.stream(figures[2]).sum();
    outcome
        .fact("method", spec.method)
        .fact("alpha", spec.alpha)
        .fact("test", spec.test)
        .fact("alternative", spec.alternative);
    if (spec.test == DiscreteTest.CUSTOM)
      outcome.fact("p_column", spec.pColumn).fact("p_scale", spec.pScale);
    Findings.report(
        outcome,
        spec.method.toString(),
        spec.alpha,
        rejected,
        byBh,
        by.length == 0 ? figures[1][0] : Double.NaN,
        "p");
    if (by.length > 0)
      Findings.reportGroups(outcome, Arrays.stream(sizes).filter(size -> size > 0).count());
  }
}
