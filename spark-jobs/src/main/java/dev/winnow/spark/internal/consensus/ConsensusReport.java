package dev.winnow.spark.internal.consensus;

import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.consensus.GraphStatistics;
import dev.winnow.core.internal.consensus.BlockNoise.PairsByCount;
import dev.winnow.core.internal.consensus.ConsensusProcedure;
import dev.winnow.core.internal.consensus.PairCounts;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.graph.MatrixImage;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Report;
import java.util.List;
import java.util.stream.IntStream;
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
    String majority =
        facts.rule() == ConsensusRule.MAJORITY
            ? ""
            : "; a majority vote gives " + Wording.count(facts.edgesByMajority());
    lines.add(
        Wording.format(
            "%s by the rule %s%s.",
            Wording.count(facts.discoveries(), "edge"), facts.rule(), majority));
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

  static void draw(
      Report report,
      JavaRDD<PairCounts> counts,
      ConsensusProcedure.Estimate estimate,
      int networks) {
    report.figures.add(
        new MatrixImage(estimate.model().labels)
            .figure(
                counts,
                (part, brush) ->
                    part.forEach(
                        (low, high, count) -> brush.paint(low, high, (double) count / networks)),
                true,
                "Share",
                "The share of the networks that show each pair. Lines part the blocks."));
    PairsByCount pairs = estimate.model().pairsByCount();
    Figure figure =
        new Figure(
            "Fitted counts",
            "The observed numbers should follow the sum of the two parts.",
            "Networks that show a pair",
            "Pairs");
    figure.logY = true;
    figure.wholeX = true;
    List<String> names = List.of("Observed", "Without an edge", "With an edge");
    for (int part = 0; part < names.size(); part++) {
      double[] own = List.of(pairs.observed(), pairs.withoutEdge(), pairs.withEdge()).get(part);
      figure.add(
          names.get(part),
          part == 0 ? Figure.Mark.POINTS : Figure.Mark.LINE,
          IntStream.iterate(
                  0, count -> count <= networks, count -> count + networks / MAX_POINTS + 1)
              .filter(count -> own[count] > 0.1)
              .mapToObj(count -> new double[] {count, own[count]}));
    }
    report.figures.add(figure);
    report.figures.add(
        Figure.ofCriteria("blocks", estimate.criteria(), estimate.model().cells.blocks));
    report.figures.add(Figure.ofConvergence("Round of labels", estimate.trace()));
  }
}
