package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.text.Wording;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Warnings about scores that the model does not describe. */
final class Diagnosis {
  private Diagnosis() {}

  static List<String> ofInput(
      Magnitudes sizes, double possiblePairs, double unit, boolean positive) {
    List<String> warnings = new ArrayList<>();
    if (sizes.pairs < 0.9 * possiblePairs
        && sizes.pairs >= 20
        && sizes.shareBelow(0.25 * Math.min(unit, sizes.ofRank(sizes.pairs / 2.0))) < 0.02)
      warnings.add(
          "The input looks thresholded: "
              + percent(1 - sizes.pairs / possiblePairs)
              + " of the pairs are absent, and hardly any score is near the null's centre. Absent"
              + " pairs count as unobserved, so too many of the rest become edges. Give the scores"
              + " of all pairs.");
    if (sizes.zeros > 0.1 * sizes.pairs + 5 && !positive)
      warnings.add(
          "The input looks thresholded: "
              + percent((double) sizes.zeros / sizes.pairs)
              + " of the scores are exactly 0. Give the scores of all pairs, and leave unobserved"
              + " ones empty.");
    return warnings;
  }

  static List<String> ofSignedBlocks(Mixture mixture) {
    return Stream.of(mixture.edges)
            .noneMatch(
                cell ->
                    cell.weight > 0.6
                        && Math.abs(cell.mean) < 0.8 * mixture.nullSd
                        && cell.sd < 1.2 * mixture.nullSd)
        ? List.of()
        : List.of(
            "Between some blocks, edges rest on a slight shift of all scores, which dependence"
                + " among the scores also causes. If they were made from the same samples, pass"
                + " --unsigned-blocks.");
  }

  /** Compares the fit with one whose null is estimated, and with the scores themselves. */
  static List<String> ofFit(
      MixtureFitter fitter,
      VariationalFit fit,
      FittedGraph graph,
      Magnitudes sizes,
      double bulkSd) {
    String problem =
        "The bulk of the scores does not fit the null, so the false discovery rate may not hold: ";
    double stated = fit.mixture.nullSd;
    if (!fitter.estimatesNull) {
      MixtureFitter free = fitter.estimatingNull(true);
      MixtureFitter.Fitted best =
          DoubleStream.of(stated, bulkSd)
              .mapToObj(
                  sd ->
                      free.converge(
                          free.start(fit.mixture.cells, fit.histograms, sd).mixture,
                          fit.histograms))
              .max(Comparator.comparingDouble(other -> other.criterion))
              .orElseThrow();
      double sd = best.mixture.nullSd;
      if (Math.abs(Math.log(sd / stated)) > 0.07
          && best.criterion > fitter.converge(fit.mixture, fit.histograms).criterion + 4)
        return List.of(
            Wording.format(
                "%sits standard deviation is about %s, and not %s. Pass --null-sd estimate%s",
                problem,
                Wording.format("%.2g", sd),
                Wording.plain(stated),
                sizes.least >= -1 && sizes.most <= 1
                    ? ", or --value-scale if these are p-values or correlations."
                    : "."));
    }
    if (graph.edgeShare() > 0.9)
      return List.of(
          problem
              + percent(graph.edgeShare())
              + " of the pairs seem to be edges. Check that scores without an edge are centred on"
              + " 0, and --null-sd.");
    double gap = gap(fitter, fit);
    return gap < 0.015 + 1.5 / Math.sqrt((double) fitter.pairs)
        ? List.of()
        : List.of(
            Wording.format(
                "%sthe fitted and observed distributions differ by %s of the pairs. Check"
                    + " --value-scale and --model, and that scores without an edge are centred on"
                    + " 0.",
                problem, percent(gap)));
  }

  /** The greatest distance between the fitted and the observed distribution function. */
  private static double gap(MixtureFitter fitter, VariationalFit fit) {
    double[] knots = fitter.grid.knots;
    double[] all = fitter.pool(fit.histograms);
    double[] sizes = Stream.of(fit.histograms).mapToDouble(Vectors::sum).toArray();
    ScoreLaw law = fitter.law;
    double most = 0;
    double observed = 0;
    for (int b = 0; b + 1 < knots.length; b++) {
      observed += all[b];
      double x = (knots[b] + knots[b + 1]) / 2;
      double plain =
          law.mass(-ScoreLaw.INFINITY, x, law.nullMean(fit.mixture.nullSd), fit.mixture.nullSd);
      double expected = 0;
      for (int c = 0; c < sizes.length; c++) {
        EdgeLaw cell = fit.mixture.edges[c];
        expected +=
            sizes[c]
                * (plain
                    + cell.weight * (law.mass(-ScoreLaw.INFINITY, x, cell.mean, cell.sd) - plain));
      }
      most = Math.max(most, Math.abs(observed - expected) / fitter.pairs);
    }
    return most;
  }

  private static String percent(double share) {
    return Math.round(100 * share) + "%";
  }
}
