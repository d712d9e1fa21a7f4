package dev.winnow.spark.internal.weighted;

import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.weighted.Weighting;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Figure.Mark;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.table.Table;
import java.util.stream.IntStream;

/** The plot and top results of {@code weighted}. */
final class WeightedReport {
  private static final int MAX_BARS = 300;

  private WeightedReport() {}

  static void draw(Report report, Weighting weighting, Table groups) {
    double[] weights = KeySort.gather(weighting.meanWeights, weighting.filledGroups());
    int stride = weights.length / MAX_BARS + 1;
    Figure figure =
        new Figure(
            "Weights by group",
            "A group with a higher weight is tested more leniently."
                + (stride > 1 ? " One group in " + stride + " is drawn." : ""),
            "Group, in the order of the table of groups",
            "Weight");
    figure.wholeX = true;
    IntStream drawn = IntStream.iterate(0, g -> g < weights.length, g -> g + stride);
    figure.add("", Mark.BARS, drawn.mapToObj(g -> new double[] {g + 1, weights[g]}));
    figure.add("Unweighted", Mark.GUIDE, new double[] {0, weights.length + 1}, new double[] {1, 1});
    report.figures.add(figure);
    report.top("Groups with the most discoveries", groups, "rejected", -1);
  }
}
