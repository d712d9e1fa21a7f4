package dev.winnow.core.internal.cluster;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.cluster.Residuals.Departure;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;

/** Checks that the clusters have the shape that the model gives them, by their residuals. */
record ShapeCheck(Residuals residuals, Candidate fit, boolean hasWildRows) {
  /**
   * The sizes below which a departure leaves the level as it is, and the scores below which it may
   * be chance. The fit takes up part of the skew, so that score is smaller than a normal one.
   */
  private static final Departure SKEW = new Departure(0.1, 2.2);

  private static final Departure COVARIANCE = new Departure(0.05, 3);

  void run(Remarks remarks) {
    if (hasWildRows && !tailsExplainAll())
      remarks.fail(
          Assumption.MODEL,
          "Some rows lie more than "
              + UsableFeatures.WILD
              + " standard deviations from the rest, and may take a cluster for themselves. Check"
              + " for codes of missing values, and leave such cells empty.");
    else if (!fit.collapsed) checkResiduals(remarks);
  }

  /** Student's tails may reach that far, in clusters that are more than those rows. */
  private boolean tailsExplainAll() {
    Components model = fit.state.model;
    return !model.isNormal()
        && Arrays.stream(model.weights).allMatch(weight -> weight > 0.01)
        && residuals.expectedAsFar() > 0.001;
  }

  private void checkResiduals(Remarks remarks) {
    remarks.pass(
        Assumption.MODEL, "The residuals have the symmetry and covariance that the model expects.");
    Departure skew = residuals.skew();
    if (skew.exceeds(SKEW))
      remarks.fail(
          Assumption.MODEL,
          Wording.format(
              "The clusters are skewed, by about %.2f in each feature, so the probabilities of"
                  + " error are too small. Transform skewed features, such as sizes and amounts by"
                  + " their logarithm.",
              skew.size()));
    int unfitted = fit.em.unfitted(fit.clusters());
    if (unfitted == 0) return;
    Departure covariance = residuals.covariance(unfitted);
    if (covariance.exceeds(COVARIANCE))
      remarks.fail(
          Assumption.MODEL,
          Wording.format(
              "The residuals have correlations or spreads that %s covariances lack, by %.0f"
                  + " standard errors. Pass --covariance full, which may need more rows.",
              fit.em.form, covariance.score()));
  }
}
