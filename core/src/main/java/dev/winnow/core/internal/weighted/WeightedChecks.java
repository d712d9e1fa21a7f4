package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.assumptions.NeighbourLinkage;
import dev.winnow.core.internal.assumptions.NeighbourSample;
import dev.winnow.core.internal.assumptions.OrderedTests;
import dev.winnow.core.internal.assumptions.PValueChecks;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.assumptions.TestLayout;
import dev.winnow.core.internal.assumptions.TestRows;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.internal.weighted.Folds.FoldBasis;
import dev.winnow.core.weighted.WeightedMethod;

/**
 * The checks of what weighting assumes: valid p-values, a covariate that ignores them, and folds
 * that are independent.
 */
public record WeightedChecks(
    WeightedOptions options,
    PValueChecks ofPValues,
    TestLayout layout,
    Partitioned<FoldRows> rows,
    Folds folds) {
  /**
   * From this correlation of adjacent tests on, weights learnt across them raise the error rate.
   */
  private static final double TOLERATED_CORRELATION = 0.1;

  /** Folds that keep this share of adjacent tests together keep linked ones together. */
  private static final double TOGETHER = 0.9;

  public void run(SortedGroups grouped, Weighting weighting, Remarks remarks) {
    PValueSurvey survey = PValueSurvey.of(grouped.parts(), true);
    ofPValues.run(() -> survey, weighting.totalRejected(), 1, remarks);
    // Adaptive BH gives all groups one weight.
    if (options.method != WeightedMethod.ABH) {
      CovariateCheck.run(survey, layout, remarks);
      checkIndependence(remarks);
    }
    remarks.addAll(weighting.remarks);
  }

  private void checkIndependence(Remarks remarks) {
    if (folds.basis == FoldBasis.CHROMOSOMES || folds.basis == FoldBasis.RUNS) {
      remarks.pass(
          Assumption.INDEPENDENCE, "The folds follow the genome, so linked tests share one.");
      return;
    }
    Kernel<TestRows, OrderedTests> order = layout.order();
    Folds given = folds;
    NeighbourSample sample =
        NeighbourSample.of(
            rows.view(own -> order.apply(own.tests()).inFolds(given.assign(own))),
            layout.tests,
            options.seed);
    if (options.hasFolds() && sample.shareInOneFold() > TOGETHER) {
      remarks.pass(Assumption.INDEPENDENCE, "Neighbouring tests share a fold.");
      return;
    }
    NeighbourLinkage linkage = new NeighbourLinkage(sample);
    String obstacle = linkage.obstacle();
    if (obstacle != null) {
      remarks.skip(Assumption.INDEPENDENCE, obstacle);
    } else if (linkage.correlatesAdjacent(TOLERATED_CORRELATION)) {
      String detail =
          "Neighbouring tests are linked, and not independent. %s Weights that are learnt from a"
              + " test's neighbours then reward noise. %s";
      remarks.fail(
          Assumption.INDEPENDENCE,
          Wording.format(detail, linkage.describe(), remedy()),
          linkage.evidence());
    } else {
      String unseen = layout.hasPlaces() ? "" : " Without places, only adjacent rows are compared.";
      remarks.pass(Assumption.INDEPENDENCE, linkage.describe() + " That does no harm." + unseen);
    }
  }

  private String remedy() {
    if (layout.hasPlaces())
      return options.hasFolds()
          ? "Leave out --fold-by, so that the folds follow the genome."
          : "Use --method cross, whose folds follow the genome.";
    return (options.hasFolds() ? "Pass" : "Use --method cross, and pass")
        + " --fold-by with a column that linked tests share, such as the chromosome; or use"
        + " adjust.";
  }
}
