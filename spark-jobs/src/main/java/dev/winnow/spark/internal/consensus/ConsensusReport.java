package dev.winnow.spark.internal.consensus;

import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.consensus.GraphStatistics;
import dev.winnow.core.internal.consensus.BlockNoise.PairsByCount;
import dev.winnow.core.internal.consensus.ConsensusProcedure.Estimate;
import dev.winnow.core.internal.consensus.PairCounts;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.graph.MatrixImage;
import dev.winnow.spark.internal.graph.MatrixImage.Painter;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Figure.Mark;
import dev.winnow.spark.internal.report.Report;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/** What a person is shown of {@code consensus}. */
final class ConsensusReport {
  private static final int MAX_POINTS = 500;

  private ConsensusReport() {}

  static void describe(ConsensusFacts facts, List<String> lines) {
    GraphStatistics graph = facts.statistics();
    lines.add(
        Wording.format(
            "%s on %s in %s.",
            Wording.count(facts.networks(), "network"),
            Wording.count(facts.nodes(), "node"),
            Wording.count(facts.blocks(), "block")));
    if (facts.noiseClasses() > facts.blocks())
      lines.add(
          "Nodes differ in noise, so the error rates were fitted for "
              + facts.noiseClasses()
              + " classes of them.");
    String majority =
        facts.rule() == ConsensusRule.MAJORITY
            ? ""
            : "; a majority vote gives " + Wording.count(facts.edgesByMajority());
    String edges = Wording.count(facts.discoveries(), "edge");
    lines.add(edges + " by the rule " + facts.rule() + majority + ".");
    lines.add(
        Wording.format(
            "Mean degree %.2f, transitivity %.3f, modularity %.3f, global efficiency %.3f%s.",
            graph.meanDegree(),
            graph.transitivity(),
            graph.modularity(),
            graph.globalEfficiency(),
            facts.efficiencyEstimated()
                ? " (estimated from " + graph.efficiencySources() + " sources)"
                : ""));
  }

  static void draw(Report report, JavaRDD<PairCounts> counts, Estimate estimate, int networks) {
    Painter<PairCounts> shares =
        (part, brush) ->
            part.forEach((low, high, count) -> brush.paint(low, high, (double) count / networks));
    MatrixImage image = new MatrixImage(estimate.model().labels);
    String shown = "The share of the networks that show each pair. Lines part the blocks.";
    report.figures.add(image.figure(counts, shares, true, "Share", shown));
    PairsByCount pairs = estimate.byClass().pairsByCount();
    String caption = "The observed numbers should follow the sum of the two parts.";
    Figure figure = new Figure("Fitted counts", caption, "Networks that show a pair", "Pairs");
    figure.logY = true;
    figure.wholeX = true;
    figure.add("Observed", Mark.POINTS, points(pairs.observed(), networks));
    figure.add("Without an edge", Mark.LINE, points(pairs.withoutEdge(), networks));
    figure.add("With an edge", Mark.LINE, points(pairs.withEdge(), networks));
    report.figures.add(figure);
    report.figures.add(
        Figure.ofCriteria("blocks", estimate.criteria(), estimate.model().cells.blocks));
    report.figures.add(Figure.ofConvergence("Round of labels", estimate.trace()));
  }

  private static Stream<double[]> points(double[] pairs, int networks) {
    return IntStream.iterate(0, n -> n <= networks, n -> n + networks / MAX_POINTS + 1)
        .filter(n -> pairs[n] > 0.1)
        .mapToObj(n -> new double[] {n, pairs[n]});
  }
}
