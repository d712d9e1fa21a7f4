package dev.winnow.spark.internal.tests;

import dev.winnow.core.internal.Names;
import dev.winnow.core.internal.PKey;
import dev.winnow.core.internal.PValueProfile;
import dev.winnow.spark.internal.Outcome;
import dev.winnow.spark.io.internal.Block;
import dev.winnow.spark.io.internal.Columns;
import dev.winnow.spark.io.internal.Numbers;
import dev.winnow.spark.io.internal.RowProblem;
import dev.winnow.spark.io.internal.Rows;
import dev.winnow.spark.io.internal.Table;
import dev.winnow.spark.io.internal.formats.ColumnNames;
import dev.winnow.spark.io.internal.formats.KnownFormat;
import dev.winnow.spark.report.internal.Figure;
import dev.winnow.spark.report.internal.Report;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** What the report of every job on tests shows, from one pass over the rows and their results. */
public final class TestsReport {
  private static final int BARS = 50;
  private static final double STRONG = 1e-3;
  private static final int WEAK_POINTS = 10_000;

  /** What one partition holds. */
  private static final class Digest implements Serializable {
    private static final long serialVersionUID = 1;
    final PValueProfile raw = new PValueProfile();
    final PValueProfile adjusted = new PValueProfile();
    final Skyline skyline = new Skyline();
    final Report.Leaders leaders = new Report.Leaders();

    Digest merge(Digest later) {
      raw.merge(later.raw);
      adjusted.merge(later.adjusted);
      skyline.merge(later.skyline);
      leaders.merge(later.leaders);
      return this;
    }
  }

  /**
   * The columns to read; −1 for one that is absent. One in {@code stride} of the weak tests is
   * plotted.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Reader(
      int key, int adjusted, int rejected, int chromosome, int position, int[] shown, long stride)
      implements Serializable {
    Digest read(Rows rows) throws IOException {
      Digest digest = new Digest();
      for (long seen = 0; rows.next(); ) {
        double p = rows.number(key);
        if (Double.isNaN(p)) continue;
        digest.raw.add(p);
        if (adjusted >= 0) digest.adjusted.add(rows.number(adjusted));
        if (digest.leaders.wants(p)) digest.leaders.add(p, cells(rows, p));
        if (position >= 0 && (p < STRONG || seen++ % stride == 0)) plot(rows, p, digest.skyline);
      }
      return digest;
    }

    private void plot(Rows row, double p, Skyline skyline) {
      try {
        skyline.add(row.text(chromosome).strip(), row.number(position), PKey.negLog10(p));
      } catch (RowProblem noPosition) {
        // The job did not need it, so the point is only left out.
      }
    }

    private String[] cells(Rows row, double p) {
      List<String> cells = new ArrayList<>(Arrays.stream(shown).mapToObj(row::text).toList());
      cells.add(Report.rounded(Numbers.formatKey(p)));
      if (adjusted >= 0) cells.add(Report.rounded(Numbers.formatKey(row.number(adjusted))));
      if (rejected >= 0) cells.add(String.valueOf(row.number(rejected) == 1));
      return cells.toArray(String[]::new);
    }
  }

  private TestsReport() {}

  /** For a job that read its p-values. */
  public static void add(Outcome outcome, Table input, Tests tests) {
    add(outcome, input, tests, tests.blocks.map(block -> block.with(block.data.values)));
  }

  /** {@code keys} has each row's p-value in its first column. */
  public static void add(
      Outcome outcome, Table input, Tests tests, JavaRDD<Block<double[][]>> keys) {
    outcome.drawings.add(report -> draw(report, outcome, input, tests, keys));
  }

  private static void draw(
      Report report, Outcome outcome, Table input, Tests tests, JavaRDD<Block<double[][]>> keys) {
    Columns columns = input.columns();
    Table results = outcome.tables.getOrDefault("results", input);
    int chromosome =
        Arrays.stream(columns.matching(c -> ColumnNames.isChromosome(columns.given(c))))
            .findFirst()
            .orElse(-1);
    int[] positions = ColumnNames.positions(columns);
    int position = chromosome < 0 || positions.length == 0 ? -1 : positions[0];
    int[] ids = KnownFormat.of(input).idColumns(columns);
    int[] shown =
        IntStream.concat(
                Arrays.stream(ids),
                position < 0
                    ? IntStream.range(0, ids.length > 0 ? 0 : Math.min(3, columns.size()))
                    : IntStream.of(chromosome, position))
            .distinct()
            .toArray();
    Reader reader =
        new Reader(
            results.columns().size(),
            added(results, input, "p_adjusted"),
            added(results, input, "rejected"),
            chromosome,
            position,
            shown,
            tests.tested / WEAK_POINTS + 1);
    Digest digest =
        tests
            .withHidden(results, keys, 1)
            .open(
                IntStream.concat(
                        Arrays.stream(shown), IntStream.rangeClosed(columns.size(), reader.key))
                    .sorted()
                    .toArray())
            .map(reader::read)
            .collect()
            .stream()
            .reduce(new Digest(), Digest::merge);

    String zeros =
        digest.raw.zeros() == 0
            ? ""
            : " Not shown: " + Names.count(digest.raw.zeros(), "p-value") + " of 0.";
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
                      ? ", and one in " + Names.count(reader.stride) + " of the others."
                      : ", and so are the others.")
                  + zeros));
    report.figures.add(levels(digest, family, outcome));
    List<String> header = new ArrayList<>(Arrays.stream(shown).mapToObj(columns::name).toList());
    header.add("p-value");
    IntStream.of(reader.adjusted, reader.rejected)
        .filter(c -> c >= 0)
        .forEach(c -> header.add(results.columns().name(c)));
    report.table("Smallest p-values", header, digest.leaders.cells());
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
        Double.isNaN(pi0) ? "If all were null" : "Nulls, with pi0 = " + Names.rounded(pi0),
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
