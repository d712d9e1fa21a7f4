package dev.winnow.spark.internal.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.posthoc.Envelope;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.posthoc.Selections.NamedBound;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Figure.Mark;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a person is shown of {@code posthoc}. */
final class PosthocReport {
  private static final int SELECTIONS_SHOWN = 5;

  private PosthocReport() {}

  /** States the bound on all tests, and on the selections with the most real findings. */
  static void describe(
      PosthocFacts facts, boolean byRegions, List<NamedBound> bounds, List<String> lines) {
    lines.add(facts.counts().line());
    Long outside = facts.outsideRegions();
    if (outside != null)
      lines.add(Wording.format("Tests in no region, of which regions say nothing: %,d.", outside));
    String regions = byRegions ? " on " + Wording.count(facts.regions(), "region") : "";
    lines.add("Real findings by the bound " + facts.method() + regions + ":");
    Stream<NamedBound> best =
        bounds.stream()
            .skip(1)
            .sorted(Comparator.comparingLong(one -> -one.bound().minTrue()))
            .limit(SELECTIONS_SHOWN);
    for (NamedBound one : Stream.concat(bounds.stream().limit(1), best).toList())
      lines.add(
          Wording.format(
              "  %s: at least %,d of %,d", one.name(), one.bound().minTrue(), one.bound().size()));
    int others = bounds.size() - 1 - SELECTIONS_SHOWN;
    if (others > 0)
      lines.add("  and " + Wording.count(others) + " more in the table of selections.");
    if (facts.findings() != null)
      lines.addAll(facts.findings().lines("Holm's procedure within regions", facts.alpha(), "p"));
    if (facts.advice() != null) lines.add(facts.advice());
  }

  static void draw(Report report, Outcome<?> outcome, Envelope envelope, int regions) {
    report.figures.add(plot(envelope));
    Table selections = requireNonNull(outcome.tables.get("selections"));
    report.top("Selections with the most real findings", selections, "min_true", -1);
    if (regions > 0) drawRegions(report, requireNonNull(outcome.tables.get("regions")));
  }

  private static Figure plot(Envelope envelope) {
    Figure figure =
        new Figure(
            "Real findings among the smallest p-values",
            "The whole curve holds at once, so k may be chosen after seeing it.",
            "The k smallest p-values",
            "Real findings, at least");
    figure.logX = true;
    int last = envelope.sizes.length - 1;
    IntUnaryOperator next =
        i -> i < Envelope.HEAD ? Math.min(Envelope.HEAD, i + i / 100 + 1) : i + 1;
    Stream<double[]> points =
        IntStream.concat(IntStream.iterate(0, i -> i < last, next), IntStream.of(last))
            .mapToObj(envelope::at)
            .map(bound -> new double[] {(double) bound.size(), (double) bound.minTrue()});
    return figure.add("", Mark.LINE, points);
  }

  private static void drawRegions(Report report, Table table) {
    int size = table.columns().find("size");
    int maxFalse = table.columns().find("max_false");
    report.top(
        "Regions with the greatest share of real findings",
        table,
        row ->
            row.number(maxFalse) < row.number(size)
                ? row.number(maxFalse) / row.number(size)
                : Double.NaN);
    Figure figure =
        new Figure(
            "Regions",
            "Regions of nearly the same size and share are drawn as one point.",
            "Tests in the region",
            "Share of real findings, at least");
    figure.logX = true;
    List<Long> cells = table.openAll().flatMap(rows -> cells(rows, size, maxFalse)).collect();
    Stream<double[]> points =
        cells.stream()
            .distinct()
            .map(c -> new double[] {Math.exp(Math.floorDiv(c, 1000) / 10.0), c % 1000 / 100.0});
    report.figures.add(figure.add("", Mark.POINTS, points));
  }

  /**
   * The grid cells that hold a region: 1000 for each step of log size, plus the percentage real.
   */
  private static Iterator<Long> cells(Rows regions, int size, int maxFalse) throws IOException {
    Set<Long> cells = new HashSet<>();
    while (regions.next()) {
      double tests = regions.number(size);
      double share = 1 - regions.number(maxFalse) / tests;
      if (tests > 0) cells.add(1000 * Math.round(10 * Math.log(tests)) + (long) (100 * share));
    }
    return cells.iterator();
  }
}
