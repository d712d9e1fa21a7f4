package dev.winnow.core.internal.cluster;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.options.SizeRange;
import dev.winnow.core.internal.text.Wording;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks that a mixture describes the rows. */
final class ClusterDiagnosis {
  private ClusterDiagnosis() {}

  /** Why the fit's probabilities cannot be trusted; null if there is no such reason. */
  static @Nullable String doubt(Candidate chosen, List<Candidate> candidates) {
    if (chosen.collapsed)
      return "A cluster has collapsed onto a few rows or a repeated value, in every start. Leave"
          + " out features with few distinct values, or try --covariance tied or fewer"
          + " --clusters.";
    for (Candidate other : candidates) {
      boolean oneFewer =
          other.em.form == chosen.em.form && other.clusters() == chosen.clusters() - 1;
      if (oneFewer && !other.collapsed && other.criterion >= chosen.criterion)
        return Wording.format(
            "The clusters overlap so much that %s fit as well as %s, by BIC. Give fewer --clusters,"
                + " more rows, or a simpler --covariance.",
            other.clusters(), chosen.clusters());
    }
    return null;
  }

  static void checkFit(ClusterModel model, @Nullable String doubt, boolean withheld) {
    double level = model.correctedAlpha;
    String cost =
        level == 0 ? "nothing is selected" : "the level is lowered to " + Wording.rounded(level);
    model.remarks.skip(Assumption.MODEL, "Winnow does not check the shape of the clusters.");
    model.remarks.pass(
        Assumption.STRUCTURE, "No cluster has collapsed, and one fewer does not fit as well.");
    if (doubt != null)
      model.remarks.fail(
          Assumption.STRUCTURE,
          (withheld ? "Nothing is selected. " : "The level may not hold. ") + doubt);
    else if (level < model.alpha / 2)
      model.remarks.warn(
          "The clusters overlap, or the rows are few, so the fit is uncertain and "
              + cost
              + ". More rows or fewer parameters would help.");
    if (model.converged) model.remarks.pass(Assumption.CONVERGENCE, "EM has converged.");
    else
      model.remarks.fail(
          Assumption.CONVERGENCE,
          "EM did not converge, as happens where clusters overlap much. Try fewer --clusters.");
  }

  /** {@code rows} is the size of the sample on which all candidates were fitted. */
  static void checkChoice(
      Candidate chosen, List<Candidate> all, SizeRange range, int rows, Remarks remarks) {
    double farBetter = chosen.criterion + 100 + rows / 2.0;
    if (!chosen.collapsed
        && all.stream().anyMatch(fit -> fit.collapsed && fit.criterion > farBetter))
      remarks.fail(
          Assumption.MODEL,
          "Many rows share one value of a feature, which no mixture of this kind describes. The"
              + " fits that put a cluster on that value were passed over; leave such features"
              + " out.");
    else if (chosen.clusters() == 1 && range.most() > 1)
      remarks.warn("One cluster fits best, so the labels say nothing.");
    if (chosen.clusters() == range.most() && range.least() < range.most())
      remarks.warn(
          "The most clusters that were tried fit best, and more may fit better. Give --clusters a"
              + " wider range.");
  }
}
