package dev.winnow.core.internal.cluster;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.options.SizeRange;
import dev.winnow.core.internal.text.Wording;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a mixture's clusters are really there, and that its fit has converged.
 *
 * @param careful whether nothing is to be selected where they are not
 */
record ClusterDiagnosis(ModelChoice choice, SizeRange range, boolean careful) {
  boolean withholds() {
    return careful && flaw() != null;
  }

  /** Why the fit's probabilities cannot be trusted; null if there is no such reason. */
  private @Nullable String flaw() {
    int clusters = choice.chosen().clusters();
    if (choice.chosen().collapsed)
      return "A cluster has collapsed onto a few rows or a repeated value, in every start. Leave"
          + " out features with few distinct values.";
    if (clusters == 1 && range.most() > 1)
      return "One cluster fits best, which is no finding: the rows have no clusters, or too few"
          + " rows show them.";
    if (choice.fewerFitAsWell())
      return Wording.format(
          "The clusters overlap so much that %s fit as well as %s. Give fewer --clusters, or more"
              + " rows.",
          clusters - 1, clusters);
    return null;
  }

  /** {@code rows} is the size of the sample on which all candidates were fitted. */
  void check(ClusterModel model, int rows) {
    checkStructure(model);
    checkRepeats(rows, model.remarks);
    if (model.converged) model.remarks.pass(Assumption.CONVERGENCE, "EM has converged.");
    else
      model.remarks.fail(
          Assumption.CONVERGENCE,
          "EM did not converge, as happens where clusters overlap much. Give fewer --clusters.");
    if (choice.chosen().clusters() == range.most() && range.least() < range.most())
      model.remarks.warn(
          "The most clusters that were tried fit best, and more may fit better. Give --clusters a"
              + " wider range.");
  }

  private void checkStructure(ClusterModel model) {
    Remarks remarks = model.remarks;
    String flaw = flaw();
    if (flaw == null) {
      checkSoundStructure(model);
    } else if (careful && !choice.chosen().collapsed) {
      remarks.warn("Nothing is selected. " + flaw);
      remarks.skip(Assumption.STRUCTURE, "Nothing is selected, so no label rests on the clusters.");
    } else {
      remarks.fail(
          Assumption.STRUCTURE,
          (careful ? "Nothing is selected. " : "The level may not hold. ") + flaw);
    }
  }

  private void checkSoundStructure(ClusterModel model) {
    int clusters = choice.chosen().clusters();
    if (choice.moreFitBetter())
      model.remarks.fail(
          Assumption.STRUCTURE,
          Wording.format(
              "BIC chose %s clusters, but %s fit better than chance explains. Two may have been"
                  + " merged, and the labels of one of those are then wrong. Pass --clusters %s.",
              clusters, clusters + 1, clusters + 1));
    else
      model.remarks.pass(
          Assumption.STRUCTURE, "No cluster has collapsed, and one fewer does not fit as well.");
    double level = model.correctedAlpha;
    if (level < model.alpha / 2)
      model.remarks.warn(
          "The clusters overlap, or the rows are few, so the fit is uncertain and "
              + (level == 0
                  ? "nothing is selected"
                  : "the level is lowered to " + Wording.rounded(level))
              + ". More rows would help.");
  }

  private void checkRepeats(int rows, Remarks remarks) {
    double farBetter = choice.chosen().criterion + 100 + rows / 2.0;
    if (!choice.chosen().collapsed
        && choice.all().stream().anyMatch(fit -> fit.collapsed && fit.criterion > farBetter))
      remarks.fail(
          Assumption.MODEL,
          "Many rows share one value of a feature, which no mixture of this kind describes. The"
              + " fits that put a cluster on that value were passed over; leave such features"
              + " out.");
  }
}
