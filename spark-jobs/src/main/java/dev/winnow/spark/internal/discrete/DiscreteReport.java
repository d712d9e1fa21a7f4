package dev.winnow.spark.internal.discrete;

import dev.winnow.core.internal.discrete.CriticalValues;
import dev.winnow.core.internal.discrete.DiscreteOptions;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Report;
import java.util.stream.LongStream;

/** The plot of {@code discrete}. */
final class DiscreteReport {
  private DiscreteReport() {}

  static void draw(Report report, DiscreteOptions spec, CriticalValues values, long tests) {
    Figure figure =
        new Figure(
            "Critical values" + (spec.by.isEmpty() ? "" : " of the first group"),
            "The k-th smallest p-value is compared with these. Above BH's line, discreteness gains"
                + " power.",
            "Rank k",
            "Critical value");
    figure.logX = true;
    figure.logY = true;
    double m = (double) tests;
    report.figures.add(
        figure
            .add(
                spec.method.toString(),
                Figure.Mark.STEPS,
                LongStream.iterate(1, k -> k <= values.size, k -> k + k / 50 + 1)
                    .mapToObj(k -> new double[] {(double) k, values.at(k)}))
            .add(
                "BH",
                Figure.Mark.GUIDE,
                new double[] {1, m},
                new double[] {spec.alpha / m, spec.alpha}));
  }
}
