package dev.winnow.spark.internal.hypotheses;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.pvalue.PValueProfile;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.report.TopK;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;
import scala.Tuple3;

/** What the report of every job on tests shows, from its blocks of p-values and results. */
public final class HypothesisReport {
  private static final int BARS = 50;

  /** What some blocks hold. */
  private static final class Digest implements Serializable {
    private static final long serialVersionUID = 1;
    final PValueProfile raw = new PValueProfile();
    final PValueProfile adjusted = new PValueProfile();
    final ManhattanGrid skyline = new ManhattanGrid();
    final TopK<String[]> leaders = new TopK<>();

    Digest merge(Digest other) {
      raw.merge(other.raw);
      adjusted.merge(other.adjusted);
      skyline.merge(other.skyline);
      leaders.merge(other.leaders);
      return this;
    }
  }

  /** The places of two columns among the results; negative for one that is absent. */
  private record Reader(int adjusted, int rejected, long stride) implements Serializable {
    Iterator<Digest> read(Iterator<RowBlock<Tuple3<double[], double[][], ReportRows>>> blocks) {
      Digest digest = new Digest();
      blocks.forEachRemaining(
          block -> add(digest, block.id(), block.data._1(), block.data._2(), block.data._3()));
      return List.of(digest).iterator();
    }

    private void add(
        Digest digest, long block, double[] keys, double[][] results, ReportRows highlights) {
      digest.raw.addAll(keys);
      if (adjusted >= 0) digest.adjusted.addAll(results[adjusted]);
      highlights.plot(keys, stride, digest.skyline);
      for (int i = 0; i < highlights.listed.length; i++) {
        int row = (int) highlights.listed[i];
        if (!digest.leaders.wants(keys[row])) return;
        List<String> cells = new ArrayList<>(List.of(highlights.cells[i]));
        cells.add(Report.rounded(Numbers.formatKey(keys[row])));
        if (adjusted >= 0) cells.add(Report.rounded(Numbers.formatKey(results[adjusted][row])));
        if (rejected >= 0) cells.add(String.valueOf(results[rejected][row] == 1));
        digest.leaders.add(keys[row], block, cells.toArray(String[]::new));
      }
    }
  }

  private HypothesisReport() {}

  /** For a job that read its p-values. */
  public static void add(Outcome outcome, Table input, HypothesisTable tests) {
    outcome.drawings.add(
        report ->
            draw(
                report,
                outcome,
                input,
                tests,
                tests.blocks.map(block -> block.with(block.data.values)),
                tests.engine.expectsReport()));
  }

  /** {@code keys} has each row's p-value in its first column. */
  public static void add(
      Outcome outcome, Table input, HypothesisTable tests, JavaRDD<RowBlock<double[][]>> keys) {
    outcome.drawings.add(report -> draw(report, outcome, input, tests, keys, false));
  }

  /** {@code gathered} says that the tests' blocks hold their highlights. */
  private static void draw(
      Report report,
      Outcome outcome,
      Table input,
      HypothesisTable tests,
      JavaRDD<RowBlock<double[][]>> keys,
      boolean gathered) {
    Table results = outcome.tables.getOrDefault("results", input);
    int width = input.columns().size();
    ReportRows.Sources sources = ReportRows.Sources.of(input);
    JavaRDD<RowBlock<ReportRows>> highlights =
        gathered
            ? tests.blocks.map(block -> block.with(requireNonNull(block.data.highlights)))
            : ReportRows.read(tests.checked(keys), sources, keys);
    Reader reader =
        new Reader(
            added(results, input, "p_adjusted") - width,
            added(results, input, "rejected") - width,
            ReportRows.stride(tests.tested));
    Digest digest =
        RowBlock.zip(
                RowBlock.zip(
                    keys,
                    results.appended().orElse(keys),
                    (own, added) -> new Tuple2<>(own.data[0], added.data)),
                highlights,
                (numbers, rows) -> new Tuple3<>(numbers.data._1(), numbers.data._2(), rows.data))
            .mapPartitions(reader::read)
            .treeReduce(Digest::merge);

    String zeros =
        digest.raw.zeros() == 0
            ? ""
            : " Not shown: " + Wording.count(digest.raw.zeros(), "p-value") + " of 0.";
    double family =
        Double.isNaN(outcome.number("total_tests"))
            ? (double) tests.tested
            : outcome.number("total_tests");
    // Discrete p-values are not uniform under the null, and top hits are not the whole family.
    boolean estimable =
        !outcome.command.equals("discrete") && Double.isNaN(outcome.number("total_tests"));
    report.figures.add(
        histogram(
            digest.raw,
            family,
            estimable && Double.isNaN(outcome.number("pi0"))
                ? digest.raw.pi0()
                : outcome.number("pi0")));
    report.figures.add(
        quantiles(
            digest.raw,
            family,
            estimable && Double.isNaN(outcome.number("lambda_gc"))
                ? digest.raw.lambda()
                : outcome.number("lambda_gc"),
            zeros));
    if (digest.skyline.isDrawable())
      report.figures.add(
          digest.skyline.figure(
              "Every test with p < 0.001 is drawn, at the plot's resolution"
                  + (reader.stride > 1
                      ? ", and about one in " + Wording.count(reader.stride) + " of the others."
                      : ", and so are the others.")
                  + zeros));
    report.figures.add(levels(digest, family, outcome));
    List<String> header =
        new ArrayList<>(Arrays.stream(sources.shown()).mapToObj(input.columns()::name).toList());
    header.add("p-value");
    IntStream.of(reader.adjusted, reader.rejected)
        .filter(c -> c >= 0)
        .forEach(c -> header.add(results.columns().name(width + c)));
    report.table("Smallest p-values", header, digest.leaders.items());
  }

  private static int added(Table results, Table input, String name) {
    return IntStream.range(input.columns().size(), results.columns().size())
        .filter(c -> results.columns().name(c).matches("(winnow_)*" + name))
        .findFirst()
        .orElse(-1);
  }

  private static Figure histogram(PValueProfile profile, double family, double pi0) {
    Figure figure =
        new Figure(
            "P-values",
            "Nulls with continuous p-values are flat, and signal piles up at the left.",
            "p",
            "Tests");
    figure.add(
        "",
        Figure.Mark.BARS,
        IntStream.range(0, BARS)
            .mapToObj(
                b ->
                    new double[] {
                      (b + 0.5) / BARS,
                      (double)
                          (profile.atMost((b + 1.0) / BARS) - profile.atMost((double) b / BARS))
                    }));
    double height = (Double.isNaN(pi0) ? 1 : pi0) * family / BARS;
    return figure.add(
        Double.isNaN(pi0) ? "If all were null" : "Nulls, with pi0 = " + Wording.rounded(pi0),
        Figure.Mark.GUIDE,
        new double[] {0, 1},
        new double[] {height, height});
  }

  private static Figure quantiles(
      PValueProfile profile, double family, double lambda, String zeros) {
    double reach = Math.log10(family + 1);
    return new Figure(
            "QQ plot"
                + (Double.isNaN(lambda)
                    ? ""
                    : String.format(Locale.ROOT, ", lambda = %.2f", lambda)),
            "Points that leave the line early, or a lambda well above 1, can mean confounding."
                + zeros,
            "Expected −log10 p",
            "Observed −log10 p")
        .add("", Figure.Mark.POINTS, profile.quantiles(family).stream())
        .add(
            "If all were null",
            Figure.Mark.GUIDE,
            new double[] {0, reach},
            new double[] {0, reach});
  }

  private static Figure levels(Digest digest, double family, Outcome outcome) {
    double alpha = outcome.number("alpha");
    // The adjusted p-values of these two hold only at the level of the run.
    boolean adjusted = digest.adjusted.size() > 0 && !outcome.text("method").matches("bky|hbr");
    Figure figure =
        new Figure(
            "Discoveries by level",
            "Choose the level before seeing this plot.",
            "Level",
            "Discoveries");
    figure.add(
        adjusted ? "This method" : "BH on all these p-values, roughly",
        Figure.Mark.LINE,
        IntStream.rangeClosed(1, (int) Math.min(1000, Math.max(200, 1500 * alpha)))
            .mapToDouble(k -> k / 1000.0)
            .mapToObj(
                level ->
                    new double[] {
                      level,
                      (double)
                          (adjusted
                              ? digest.adjusted.atMost(level)
                              : digest.raw.rejectedByBh(level, family))
                    }));
    return Double.isNaN(outcome.number("rejected"))
        ? figure
        : figure.add(
            "This run",
            Figure.Mark.POINTS,
            new double[] {alpha},
            new double[] {outcome.number("rejected")});
  }
}
