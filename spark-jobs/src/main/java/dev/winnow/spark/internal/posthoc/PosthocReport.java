package dev.winnow.spark.internal.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.posthoc.Envelope;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.posthoc.Selections.NamedBound;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.table.Table;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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
    if (facts.outsideRegions() != null)
      lines.add(
          "Tests in no region, of which regions say nothing: "
              + Wording.count(facts.outsideRegions())
              + ".");
    lines.add(
        "Real findings by the bound "
            + facts.method()
            + (byRegions ? " on " + Wording.count(facts.regions(), "region") : "")
            + ":");
    Stream<NamedBound> best =
        bounds.stream()
            .skip(1)
            .sorted(Comparator.comparingLong(one -> -one.bound().minTrue()))
            .limit(SELECTIONS_SHOWN);
    for (NamedBound one : Stream.concat(bounds.stream().limit(1), best).toList())
      lines.add(
          Wording.format(
              "  %s: at least %s of %s",
              one.name(), Wording.count(one.bound().minTrue()), Wording.count(one.bound().size())));
    int others = bounds.size() - 1 - SELECTIONS_SHOWN;
    if (others > 0)
      lines.add("  and " + Wording.count(others) + " more in the table of selections.");
    if (facts.findings() != null)
      lines.addAll(facts.findings().lines("Holm's procedure within regions", facts.alpha(), "p"));
  }

  static void draw(Report report, Outcome<?> outcome, Envelope envelope, int regions) {
    report.figures.add(plot(envelope));
    report.top(
        "Selections with the most real findings",
        requireNonNull(outcome.tables.get("selections")),
        "min_true",
        -1);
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
    return figure.add(
        "",
        Figure.Mark.LINE,
        IntStream.concat(
                IntStream.iterate(
                    0,
                    i -> i < last,
                    i -> i < Envelope.HEAD ? Math.min(Envelope.HEAD, i + i / 100 + 1) : i + 1),
                IntStream.of(last))
            .mapToObj(envelope::at)
            .map(bound -> new double[] {(double) bound.size(), (double) bound.minTrue()}));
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
    report.figures.add(
        figure.add(
            "",
            Figure.Mark.POINTS,
            table
                .openAll()
                .flatMap(
                    rows -> {
                      Set<Long> cells = new HashSet<>();
                      while (rows.next()) {
                        if (rows.number(size) > 0)
                          cells.add(
                              1000 * Math.round(10 * Math.log(rows.number(size)))
                                  + (long) (100 * (1 - rows.number(maxFalse) / rows.number(size))));
                      }
                      return cells.iterator();
                    })
                .collect()
                .stream()
                .distinct()
                .map(
                    cell ->
                        new double[] {
                          Math.exp(Math.floorDiv(cell, 1000) / 10.0), cell % 1000 / 100.0
                        })));
  }
}
