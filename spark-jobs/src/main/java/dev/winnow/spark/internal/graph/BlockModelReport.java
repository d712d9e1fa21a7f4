package dev.winnow.spark.internal.graph;

import dev.winnow.core.internal.blockmodel.FittedGraph;
import dev.winnow.core.internal.blockmodel.FittedGraph.Densities;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.spark.internal.graph.MatrixImage.Painter;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Figure.Mark;
import dev.winnow.spark.internal.report.Report;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaRDD;

/** The plots of a fitted block model. */
final class BlockModelReport {
  private static final double STRONGEST_SHOWN = 6;

  private BlockModelReport() {}

  static Figure matrix(JavaRDD<Strip> scores, int[] blockOf, boolean directed, double nullSd) {
    double limit = STRONGEST_SHOWN * nullSd;
    Painter<Strip> capped =
        (strip, brush) ->
            strip.pairs(
                (from, to, x) -> brush.paint(from, to, Math.max(-limit, Math.min(limit, x))));
    String caption =
        "Lines part the blocks. Scores are capped at six null standard deviations, and unobserved"
            + " pairs count as 0.";
    return new MatrixImage(blockOf).figure(scores, capped, !directed, "Mean score", caption);
  }

  static void draw(Report report, FittedGraph graph) {
    Densities densities = graph.densities;
    String caption = "The observed scores should follow the sum of the two parts.";
    Figure figure = new Figure("Fitted densities", caption, "Score", "Density");
    figure.logY = true;
    double least =
        Arrays.stream(densities.observed()).filter(density -> density > 0).min().orElse(1) / 2;
    double floor = Math.max(least, 0.1 / graph.observedPairs() / graph.mixture.nullSd);
    UnaryOperator<double[]> visible =
        all -> Arrays.stream(all).map(density -> density < floor ? 0 : density).toArray();
    double[] scores = densities.scores();
    figure.add("Observed", Mark.DOTS, scores, visible.apply(densities.observed()));
    figure.add("Without an edge", Mark.LINE, scores, visible.apply(densities.withoutEdge()));
    figure.add("With an edge", Mark.LINE, scores, visible.apply(densities.withEdge()));
    report.figures.add(figure);
    report.figures.add(Figure.ofCriteria("blocks", graph.criteria, graph.mixture.cells.blocks));
    report.figures.add(Figure.ofConvergence("Iteration", graph.trace));
  }
}
