package dev.winnow.spark.internal.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.table.Table;
import java.util.HashSet;
import java.util.Set;

/** The plots and top results of {@code posthoc}. */
final class PosthocReport {
  private PosthocReport() {}

  static void draw(Report report, Outcome outcome, Envelope envelope, int regions) {
    report.figures.add(envelope.figure());
    report.top(
        "Selections with the most real findings",
        requireNonNull(outcome.tables.get("selections")),
        row -> -row.number(3));
    if (regions == 0) return;
    Table table = requireNonNull(outcome.tables.get("regions"));
    report.top(
        "Regions with the greatest share of real findings",
        table,
        row -> row.number(3) < row.number(2) ? row.number(3) / row.number(2) : Double.NaN);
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
                        if (rows.number(2) > 0)
                          cells.add(
                              1000 * Math.round(10 * Math.log(rows.number(2)))
                                  + (long) (100 * (1 - rows.number(3) / rows.number(2))));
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
