package dev.winnow.spark.internal.discrete;

import dev.winnow.core.discrete.DiscreteMethod;
import dev.winnow.core.internal.discrete.CriticalValues;
import dev.winnow.core.internal.discrete.DiscreteOptions;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Figure.Mark;
import dev.winnow.spark.internal.report.Report;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The plot of {@code discrete}. */
final class DiscreteReport {
  /** Critical values for more tests take long, unless they were asked for anyway. */
  private static final int MAX_DRAWN = 100_000;

  private DiscreteReport() {}

  static void draw(Report report, DecidedShards decided) {
    DiscreteOptions options = decided.input().options();
    long[] sizes = decided.input().tests().familySizes();
    int family =
        IntStream.range(0, sizes.length).filter(f -> sizes[f] > 0).findFirst().orElseThrow();
    if (options.method == DiscreteMethod.DBL
        || (sizes[family] > MAX_DRAWN && !options.criticalValues)) return;
    CriticalValues values = decided.criticalValues(family);
    Figure figure =
        new Figure(
            "Critical values" + (options.by.isEmpty() ? "" : " of the first group"),
            "The k-th smallest p-value is compared with these. Above BH's line, discreteness gains"
                + " power.",
            "Rank k",
            "Critical value");
    figure.logX = true;
    figure.logY = true;
    double m = (double) sizes[family];
    Stream<double[]> steps =
        LongStream.iterate(1, k -> k <= values.size, k -> k + k / 50 + 1)
            .mapToObj(k -> new double[] {(double) k, values.at(k)});
    figure.add(options.method.toString(), Mark.STEPS, steps);
    figure.add(
        "BH", Mark.GUIDE, new double[] {1, m}, new double[] {options.alpha / m, options.alpha});
    report.figures.add(figure);
  }
}
