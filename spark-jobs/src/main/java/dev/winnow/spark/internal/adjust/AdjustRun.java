package dev.winnow.spark.internal.adjust;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.adjust.AdjustOptions;
import dev.winnow.core.internal.adjust.AdjustProcedure;
import dev.winnow.core.internal.adjust.GivenWeights;
import dev.winnow.core.internal.pvalue.FamilyFit;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.PValueWarnings;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.Findings;
import dev.winnow.spark.internal.hypotheses.GroupTable;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisReader;
import dev.winnow.spark.internal.hypotheses.HypothesisReport;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValueReader;
import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.ShardFit;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.ResultColumn;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import scala.Tuple2;

/** One run of {@code adjust}: read the keys, sort them, decide, and look each row up. */
public final class AdjustRun {
  public static final Command<AdjustOptions> COMMAND =
      Command.onTable(
          "adjust",
          "Adjusts p-values for multiple testing, exactly.",
          new AdjustOptions(),
          (options, table) -> new AdjustRun(options.resolved(), table).run());

  private final AdjustOptions spec;
  private final Table table;
  private final Engine engine;
  private final AdjustProcedure procedure;
  private final int[] by;

  AdjustRun(AdjustOptions spec, Table table) {
    this.spec = spec;
    this.table = table;
    engine = table.engine();
    procedure = new AdjustProcedure(spec);
    by = table.columns().require("--by", spec.by);
  }

  Outcome run() {
    PValueColumn pValues = HypothesisTable.findPValues(table, spec);
    spec.logOutput |= pValues.isLogarithmic() && procedure.hasAdjustedValues();
    HypothesisTable tests = HypothesisTable.read(table, spec, reader(pValues), by, List.of());
    long familySize = procedure.familySize(tests.tested);
    long[] sizes = by.length == 0 ? new long[] {tests.tested} : tests.groups(0).tests;
    SortedShards plain =
        SortedShards.sort(
            engine,
            tests.blocks.map(
                block -> block.with(new KeyColumns(block.data.families(), block.data.values[0]))),
            sizes);
    SortedShards weighted =
        spec.weightColumn == null
            ? null
            : SortedShards.sort(engine, tests.blocks.map(AdjustRun::weightedKeys), sizes);
    JavaRDD<ShardFit> fits =
        engine.keep(engine.step("Deciding", () -> ShardFit.of(procedure, plain, weighted)));
    Totals totals = new Totals();
    engine.step("Deciding", fits.map(fit -> new Totals().add(fit))::collect).forEach(totals::merge);
    if (totals.firstWeightless != Integer.MAX_VALUE) {
      throw new InvalidInputException(
          "Every weight"
              + (by.length == 0
                  ? ""
                  : " of the group " + tests.groups(0).labels.show(totals.firstWeightless))
              + " is 0. Give some test a positive weight.");
    }

    Outcome outcome =
        new Outcome(engine, "adjust", spec, procedure.guarantee() + GroupTable.scope(by));
    JavaRDD<RowBlock<double[]>> adjusted =
        (weighted == null ? plain : weighted).lookUp(fits.map(fit -> fit.curves));
    if (engine.expectsReport() && plain.isSmall()) engine.keep(adjusted);
    outcome.tables.put("results", annotate(tests, adjusted));
    if (by.length > 0) outcome.tables.put("groups", groups(tests, fits));
    tests.report(outcome);
    if (spec.totalTests != null) outcome.fact("total_tests", familySize);
    summarize(outcome, totals);
    HypothesisReport.add(outcome, table, tests);
    warn(totals);
    return outcome;
  }

  private HypothesisReader reader(PValueColumn pValues) {
    if (spec.weightColumn == null) return new PValueReader(pValues, List.of());
    return new WeightReader(
        new PValueReader(
            pValues, List.of(table.columns().require("--weight-column", spec.weightColumn))),
        spec.weightColumn);
  }

  private static RowBlock<KeyColumns> weightedKeys(RowBlock<HypothesisBlock> block) {
    double[][] values = block.data.values;
    return block.with(
        new KeyColumns(block.data.families(), GivenWeights.keys(values[0], values[1]), values[1]));
  }

  private Table annotate(HypothesisTable tests, JavaRDD<RowBlock<double[]>> adjusted) {
    AdjustProcedure rule = procedure;
    boolean logs = spec.logOutput;
    List<ResultColumn> columns = new ArrayList<>();
    if (rule.hasAdjustedValues()) columns.add(ResultColumn.pValue("p_adjusted"));
    columns.add(ResultColumn.flag("rejected"));
    if (logs) columns.add(ResultColumn.number("neg_log10_p_adjusted"));
    return tests.annotate(
        columns,
        adjusted.map(
            block -> {
              double[] keys = block.data;
              double[] rejected = PKey.atMost(keys, rule.alpha);
              if (!rule.hasAdjustedValues()) return block.with(new double[][] {rejected});
              return block.with(
                  logs
                      ? new double[][] {
                        keys, rejected, Arrays.stream(keys).map(PKey::negLog10).toArray()
                      }
                      : new double[][] {keys, rejected});
            }));
  }

  private Table groups(HypothesisTable tests, JavaRDD<ShardFit> fits) {
    List<StructField> figures =
        List.of(
            Table.field("rejected", DataTypes.LongType),
            Table.field("threshold", DataTypes.DoubleType),
            Table.field("pi0", DataTypes.DoubleType),
            Table.field("lambda_gc", DataTypes.DoubleType),
            Table.field("rejected_by_bh", DataTypes.LongType));
    return GroupTable.of(
        table,
        by,
        tests.groups(0),
        figures,
        fits.flatMap(
            shard ->
                IntStream.range(0, shard.fits.length)
                    .mapToObj(
                        f -> {
                          FamilyFit fit = shard.fits[f];
                          return new Tuple2<>(
                              shard.firstFamily + f,
                              fit == null
                                  ? new Object[] {0L, 0.0, Double.NaN, Double.NaN, 0L}
                                  : new Object[] {
                                    fit.rejected,
                                    PKey.toDouble(fit.threshold),
                                    fit.pi0,
                                    fit.stats.lambdaGc(),
                                    fit.stats.rejectedByBh()
                                  });
                        })
                    .iterator()));
  }

  private void summarize(Outcome outcome, Totals totals) {
    outcome
        .fact("method", spec.method)
        .fact("alpha", spec.alpha)
        .fact("p_column", spec.pColumn)
        .fact("p_scale", spec.pScale)
        .fact("zeros", totals.zeros);
    FamilyFit fit = requireNonNull(totals.first);
    boolean weighted = spec.weightColumn != null;
    Findings.report(
        outcome,
        (weighted ? "weighted " : "") + spec.method,
        spec.alpha,
        totals.rejected,
        totals.rejectedByBh,
        by.length == 0 ? fit.threshold : Double.NaN,
        weighted ? "p/w" : "p");
    if (by.length > 0) {
      Findings.reportGroups(outcome, totals.families);
      return;
    }
    outcome.fact("pi0", fit.pi0).fact("lambda_gc", fit.stats.lambdaGc());
    if (!Double.isNaN(fit.pi0)) {
      outcome.lines.add(
          "Share of nulls (pi0): "
              + Wording.rounded(fit.pi0)
              + "."
              + (Double.isNaN(fit.stats.lambdaGc())
                  ? ""
                  : " Genomic-control lambda: " + Wording.rounded(fit.stats.lambdaGc()) + "."));
    }
  }

  private void warn(Totals totals) {
    PValueWarnings.zeros(totals.zeros, engine::warn);
    if (!spec.logOutput && procedure.hasAdjustedValues())
      PValueWarnings.tiny(totals.tiny, engine::warn);
    if (totals.lackingLargeValues > 0) {
      engine.warn(
          by.length == 0
              ? PValueWarnings.needsTotal(requireNonNull(totals.first).stats.largest())
              : "Large p-values are absent from "
                  + Wording.count(totals.lackingLargeValues, "group")
                  + ". If those hold only top hits, too much is rejected: run each with --where and"
                  + " --total-tests.");
    }
    if (totals.pi0Unknown > 0) {
      engine.warn(
          PValueWarnings.pi0Unknown(
              by.length == 0 ? "" : " in " + Wording.count(totals.pi0Unknown, "group"),
              spec.totalTests != null));
    }
  }
}
