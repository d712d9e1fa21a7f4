package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.blockmodel.MixtureFitter.Fitted;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.text.Wording;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks that the model describes the scores. */
final class Diagnosis {
  private Diagnosis() {}

  static void checkInput(PreparedScores scores, Remarks remarks) {
    remarks.pass(Assumption.COMPLETENESS, "The scores show no sign of a threshold.");
    Magnitudes sizes = scores.sizes();
    int nodes = scores.workers().scores().nodes();
    double possiblePairs = nodes * (nodes - 1.0) / (scores.fitter().directed ? 1 : 2);
    if (sizes.pairs < 0.9 * possiblePairs
        && sizes.pairs >= 20
        && sizes.shareBelow(0.25 * Math.min(scores.unit(), sizes.ofRank(sizes.pairs / 2.0))) < 0.02)
      remarks.fail(
          Assumption.COMPLETENESS,
          "The input looks thresholded: "
              + percent(1 - sizes.pairs / possiblePairs)
              + " of the pairs are absent, and hardly any score is near the null's centre. Absent"
              + " pairs count as unobserved, so too many of the rest become edges. Give the scores"
              + " of all pairs.");
    if (sizes.zeros > 0.1 * sizes.pairs + 5 && !scores.fitter().positive)
      remarks.fail(
          Assumption.COMPLETENESS,
          "The input looks thresholded: "
              + percent((double) sizes.zeros / sizes.pairs)
              + " of the scores are exactly 0. Give the scores of all pairs, and leave unobserved"
              + " ones empty.");
  }

  static void checkSignedBlocks(Mixture mixture, Remarks remarks) {
    double sd = mixture.nullSd;
    if (Stream.of(mixture.edges)
        .anyMatch(law -> law.weight > 0.6 && Math.abs(law.mean) < 0.8 * sd && law.sd < 1.2 * sd))
      remarks.fail(
          Assumption.INDEPENDENCE,
          "Between some blocks, edges rest on a slight shift of all scores, which dependence among"
              + " the scores also causes. If they were made from the same samples, pass"
              + " --unsigned-blocks.");
  }

  /** How the scores, or a fit with an estimated null, speak against a fit; null if they do not. */
  static @Nullable String misfit(PreparedScores scores, VariationalFit fit, double edgeShare) {
    String problem =
        "The bulk of the scores does not fit the null, so the false discovery rate may not hold: ";
    MixtureFitter fitter = scores.fitter();
    double stated = fit.mixture.nullSd;
    if (!fitter.estimatesNull) {
      Fitted best = withEstimatedNull(fitter, fit, stated);
      Fitted other = withEstimatedNull(fitter, fit, scores.bulkSd());
      if (Double.compare(other.criterion, best.criterion) > 0) best = other;
      double sd = best.mixture.nullSd;
      boolean withinOne = scores.sizes().least >= -1 && scores.sizes().most <= 1;
      String ending = withinOne ? ", or --value-scale if these are p-values or correlations." : ".";
      if (Math.abs(Math.log(sd / stated)) > 0.07
          && best.criterion > fitter.converge(fit.mixture, fit.histograms).criterion + 4)
        return Wording.format(
            "%sits standard deviation is about %.2g, and not %s. Pass --null-sd estimate%s",
            problem, sd, Wording.plain(stated), ending);
    }
    if (edgeShare > 0.9)
      return Wording.format(
          "%s%s of the pairs seem to be edges. Check that scores without an edge are centred on 0,"
              + " and --null-sd.",
          problem, percent(edgeShare));
    double gap = gap(fitter, fit);
    if (gap < 0.015 + 1.5 / Math.sqrt((double) fitter.pairs)) return null;
    return Wording.format(
        "%sthe fitted and observed distributions differ by %s of the pairs. Check --value-scale"
            + " and --model, and that scores without an edge are centred on 0.",
        problem, percent(gap));
  }

  private static Fitted withEstimatedNull(MixtureFitter fitter, VariationalFit fit, double fromSd) {
    MixtureFitter free = fitter.estimatingNull(true);
    Mixture start = free.start(fit.mixture.cells, fit.histograms, fromSd).mixture;
    return free.converge(start, fit.histograms);
  }

  /** The greatest distance between the fitted and the observed distribution function. */
  private static double gap(MixtureFitter fitter, VariationalFit fit) {
    double[] knots = fitter.grid.knots;
    double[] all = fitter.pool(fit.histograms);
    double[] sizes = Stream.of(fit.histograms).mapToDouble(Vectors::sum).toArray();
    double most = 0;
    double observed = 0;
    for (int b = 0; b + 1 < knots.length; b++) {
      observed += all[b];
      double x = (knots[b] + knots[b + 1]) / 2;
      double ofNull = fit.mixture.nullMass(-ScoreLaw.INFINITY, x);
      double expected = 0;
      for (int c = 0; c < sizes.length; c++) {
        EdgeLaw cell = fit.mixture.edges[c];
        double ofEdges = fitter.law.mass(-ScoreLaw.INFINITY, x, cell.mean, cell.sd);
        expected += sizes[c] * (ofNull + cell.weight * (ofEdges - ofNull));
      }
      most = Math.max(most, Math.abs(observed - expected) / fitter.pairs);
    }
    return most;
  }

  private static String percent(double share) {
    return Math.round(100 * share) + "%";
  }
}
