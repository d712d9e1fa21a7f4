package dev.winnow.spark.internal.hypotheses;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.pvalue.Curve;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.PValueProfile;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.Peaks.Summit;
import dev.winnow.spark.internal.hypotheses.ReportRows.Sources;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.report.TopK;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.Table.Appended;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** What the report of every job on tests shows, from its blocks of p-values and results. */
public final class HypothesisReport {
  /** All that the report shows of some blocks, in a form that merges. */
  private static final class Digest implements Serializable {
    final PValueProfile raw = new PValueProfile();
    final PValueProfile adjusted = new PValueProfile();
    final ManhattanGrid manhattan = new ManhattanGrid();
    final TopK<String[]> smallest = new TopK<>();
    final Peaks peaks = new Peaks();

    Digest merge(Digest other) {
      raw.merge(other.raw);
      adjusted.merge(other.adjusted);
      manhattan.merge(other.manhattan);
      smallest.merge(other.smallest);
      peaks.merge(other.peaks.all());
      return this;
    }
  }

  /**
   * One block of a run. {@code adjusted} and {@code rejected} are null where the job has no such
   * column.
   */
  private record Shown(
      double[] keys, ReportRows rows, double @Nullable [] adjusted, double @Nullable [] rejected) {
    void addTo(Digest digest, long block, long stride) {
      digest.raw.addAll(keys);
      if (adjusted != null) digest.adjusted.addAll(adjusted);
      rows.plot(keys, stride, digest.manhattan);
      digest.peaks.merge(
          rows.peaks
              .all()
              .map(
                  one ->
                      new Summit(
                          one.chromosome,
                          one.position,
                          keys[one.row],
                          one.row,
                          cells(one.row, one.cells))));
      for (int i = 0; i < rows.listed.length; i++) {
        int row = (int) rows.listed[i];
        if (digest.smallest.wants(keys[row]))
          digest.smallest.add(keys[row], block, cells(row, rows.cells[i]));
      }
    }

    /** Adjusts the listed rows and the keys up to {@code last}. The others get 1. */
    Shown on(Curve curve, double last, double alpha) {
      int[] small = new int[keys.length];
      int count = 0;
      for (int row = 0; row < keys.length; row++) {
        small[count] = row;
        count += keys[row] <= last ? 1 : 0;
      }
      double[] found = curve.atAll(KeySort.gather(keys, Arrays.copyOf(small, count)));
      double[] values = new double[keys.length];
      for (int row = 0; row < keys.length; row++)
        values[row] = Double.isNaN(keys[row]) ? Double.NaN : 1;
      for (int i = 0; i < count; i++) values[small[i]] = found[i];
      for (long row : rows.listed) values[(int) row] = curve.at(keys[(int) row]);
      rows.peaks.all().forEach(peak -> values[peak.row] = curve.at(keys[peak.row]));
      return new Shown(keys, rows, values, PKey.atMost(values, alpha));
    }

    private String[] cells(int row, String[] ofInput) {
      List<String> cells = new ArrayList<>(List.of(ofInput));
      cells.add(Report.rounded(Numbers.formatKey(keys[row])));
      if (adjusted != null)
        cells.add(
            Double.isNaN(adjusted[row]) ? "" : Report.rounded(Numbers.formatKey(adjusted[row])));
      if (rejected != null) cells.add(String.valueOf(rejected[row] == 1));
      return cells.toArray(String[]::new);
    }
  }

  private HypothesisReport() {}

  /** For a job that read its p-values. */
  public static void add(Outcome<?> outcome, HypothesisTable tests, PValuePlots plots) {
    add(outcome, tests, plots, PlotMarks.NONE);
  }

  public static void add(
      Outcome<?> outcome, HypothesisTable tests, PValuePlots plots, PlotMarks marks) {
    add(outcome, tests, plots, marks, null);
  }

  /** With the curve that adjusts all p-values, if there is one, only those shown are looked up. */
  public static void add(
      Outcome<?> outcome,
      HypothesisTable tests,
      PValuePlots plots,
      PlotMarks marks,
      @Nullable Broadcast<Curve> curve) {
    JavaRDD<RowBlock<double[]>> keys = tests.map(HypothesisBlock::keys);
    outcome.drawings.add(
        report -> draw(report, outcome, tests, plots, marks, keys, tests.holdsReportRows, curve));
  }

  /** For a job that computed its p-values, whose keys it gives. */
  public static void add(
      Outcome<?> outcome,
      HypothesisTable tests,
      PValuePlots plots,
      JavaRDD<RowBlock<double[]>> keys) {
    outcome.drawings.add(
        report -> draw(report, outcome, tests, plots, PlotMarks.NONE, keys, false, null));
  }

  /** {@code gathered} says that the tests' blocks hold the rows to show. */
  private static void draw(
      Report report,
      Outcome<?> outcome,
      HypothesisTable tests,
      PValuePlots plots,
      PlotMarks marks,
      JavaRDD<RowBlock<double[]>> keys,
      boolean gathered,
      @Nullable Broadcast<Curve> curve) {
    Table results = outcome.tables.getOrDefault("results", tests.input);
    Sources sources = tests.sources;
    // Blocks on disk are read once for each use, so the keys and the rows come together.
    JavaRDD<RowBlock<Shown>> rows =
        gathered
            ? tests.map(
                block -> new Shown(block.keys(), requireNonNull(block.reportRows), null, null))
            : RowBlock.zip(
                keys,
                ReportRows.read(tests.annotate(new ResultColumns<>(), keys), sources, keys),
                (own, cells) -> new Shown(own.data, cells.data, null, null));
    List<String> added = results.appended().map(Appended::names).orElse(List.of());
    int adjusted = added.indexOf("p_adjusted");
    int rejected = added.indexOf("rejected");
    JavaRDD<RowBlock<Shown>> shown =
        curve == null ? shown(rows, results, adjusted, rejected) : shown(rows, curve, plots);
    long stride = ReportRows.stride(tests.counts.tested());
    Digest digest = digest(tests.engine, shown, stride);
    List<Summit> peaks = digest.peaks.apart();
    List<Summit> labelled =
        marks.leads() != null
            ? marks.leads().get()
            : peaks.stream().filter(peak -> peak.key <= marks.threshold()).toList();
    plot(report, digest, plots, stride, marks.threshold(), labelled);
    if (marks.leads() != null) return;
    report.figures.add(plots.levels(digest.raw, digest.adjusted));
    List<String> header = new ArrayList<>();
    for (int column : sources.shown()) header.add(results.columns().name(column));
    header.add("p-value");
    for (int c : new int[] {adjusted, rejected}) {
      if (c >= 0) header.add(results.columns().name(tests.input.columns().size() + c));
    }
    if (peaks.isEmpty()) report.table("Smallest p-values", header, digest.smallest.items());
    else
      report.table(
          Wording.format("Smallest p-values, at least %,d bases apart", Peaks.APART),
          header,
          peaks.stream().map(peak -> peak.cells).toList());
  }

  /** {@code adjusted} and {@code rejected} are places among the added columns, or −1. */
  private static JavaRDD<RowBlock<Shown>> shown(
      JavaRDD<RowBlock<Shown>> rows, Table results, int adjusted, int rejected) {
    if (results.appended().isEmpty()) return rows;
    return RowBlock.zip(
        rows,
        results.appended().orElseThrow().blocks(),
        (own, added) ->
            new Shown(
                own.data.keys, own.data.rows, column(added, adjusted), column(added, rejected)));
  }

  private static JavaRDD<RowBlock<Shown>> shown(
      JavaRDD<RowBlock<Shown>> rows, Broadcast<Curve> curve, PValuePlots plots) {
    double highest = (plots.levelsDrawn() + 1) / 1000.0;
    int steps = 1000;
    double last =
        SortedIndex.first(
                steps,
                k -> {
                  double value = curve.value().at((double) k / steps);
                  return value > highest || Double.isNaN(value);
                })
            / (double) steps;
    double alpha = plots.alpha();
    return rows.map(block -> block.with(block.data.on(curve.value(), last, alpha)));
  }

  private static double @Nullable [] column(RowBlock<double[][]> block, int place) {
    return place < 0 ? null : block.data[place];
  }

  private static Digest digest(Engine engine, JavaRDD<RowBlock<Shown>> blocks, long stride) {
    return engine
        .parts(blocks)
        .mergingLastOnDriver()
        .fold(
            (all, block) -> {
              Digest digest = all == null ? new Digest() : all;
              block.data.addTo(digest, block.id(), stride);
              return digest;
            },
            Digest::merge);
  }

  private static void plot(
      Report report,
      Digest digest,
      PValuePlots plots,
      long stride,
      double threshold,
      List<Summit> labelled) {
    long hidden = digest.raw.zeros();
    String zeros = hidden == 0 ? "" : " Not shown: " + Wording.count(hidden, "p-value") + " of 0.";
    String others = stride > 1 ? Wording.format("about one in %,d of", stride) : "so are";
    String drawn =
        "Every test with p < 0.001 is drawn, at the plot's resolution, and "
            + others
            + " the others.";
    report.figures.add(plots.histogram(digest.raw));
    report.figures.add(plots.quantiles(digest.raw, zeros));
    if (digest.manhattan.isDrawable())
      report.figures.add(0, digest.manhattan.figure(drawn + zeros, threshold, labelled));
  }
}
