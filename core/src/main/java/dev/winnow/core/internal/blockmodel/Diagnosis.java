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

  static void checkIndependence(boolean correlations, Remarks remarks) {
    if (correlations)
      remarks.fail(
          Assumption.INDEPENDENCE,
          "Correlations from the same samples are not independent, as the block model assumes, and"
              + " half of its edges can be false. Pass --test bh, and leave out the options of the"
              + " block model.");
    else
      remarks.skip(
          Assumption.INDEPENDENCE,
          "The scores cannot show that they are independent given the graph.");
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
  static @Nullable String misfit(
      PreparedScores scores,
      VariationalFit fit,
      double edgeShare,
      boolean allowsNarrowNull,
      boolean advises) {
    String problem =
        "The bulk of the scores does not fit the null, so the false discovery rate may not hold: ";
    String otherCause = "Mend the other failed checks first.";
    double stated = fit.mixture.nullSd;
    double sd = scores.fitter().estimatesNull ? stated : likelierNullSd(scores, fit);
    if (sd < stated && allowsNarrowNull) return null;
    if (sd != stated) {
      boolean withinOne = scores.sizes().least >= -1 && scores.sizes().most <= 1;
      String remedy =
          "Pass --null-sd estimate"
              + (withinOne ? ", or --value-scale if these are p-values or correlations." : ".");
      return Wording.format(
          "%sits standard deviation is about %.2g, and not %s. %s",
          problem, sd, Wording.plain(stated), advises ? remedy : otherCause);
    }
    if (edgeShare > 0.9)
      return Wording.format(
          "%s%s of the pairs seem to be edges. %s",
          problem,
          percent(edgeShare),
          advises
              ? "Check that scores without an edge are centred on 0, and --null-sd."
              : otherCause);
    double gap = gap(scores.fitter(), fit);
    if (gap < 0.015 + 1.5 / Math.sqrt((double) scores.fitter().pairs)) return null;
    return Wording.format(
        "%sthe fitted and observed distributions differ by %s of the pairs. %s",
        problem,
        percent(gap),
        advises
            ? "Check --value-scale and --model, and that scores without an edge are centred on 0."
            : otherCause);
  }

  /** The null's sd as it is stated, unless one that differs by over 7% fits clearly better. */
  private static double likelierNullSd(PreparedScores scores, VariationalFit fit) {
    MixtureFitter fitter = scores.fitter();
    double stated = fit.mixture.nullSd;
    Fitted best = withEstimatedNull(fitter, fit, stated);
    Fitted other = withEstimatedNull(fitter, fit, scores.bulkSd());
    if (Double.compare(other.criterion, best.criterion) > 0) best = other;
    double sd = best.mixture.nullSd;
    // The estimate can also stand in for the spreads of edges, and so save their price.
    double margin = 2 + Math.log((double) fitter.pairs);
    boolean differs =
        Math.abs(Math.log(sd / stated)) > 0.07
            && best.criterion > fitter.converge(fit.mixture, fit.histograms).criterion + margin;
    return differs ? sd : stated;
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
