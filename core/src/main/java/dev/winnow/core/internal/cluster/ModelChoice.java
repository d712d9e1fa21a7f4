package dev.winnow.core.internal.cluster;

import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.internal.options.SizeRange;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The choice among candidates. BIC chooses the number of clusters and the family. It serves
 * prediction, though, and passes over differences of shape that move the probabilities of error. So
 * the form is chosen more generously.
 *
 * @param rival a more flexible fit that the rows do not rule out, under which the level must hold
 *     too; null if there is none
 */
record ModelChoice(Candidate chosen, @Nullable Candidate rival, List<Candidate> all, long rows) {
  /** Another form replaces BIC's if Akaike's criterion is higher by this much. */
  private static final double CLEARLY_BETTER = 2;

  /** A form is ruled out if that criterion is lower by this much, or by less with few rows. */
  private static final double CLEARLY_WORSE = 4;

  private static final int ROWS_FOR_EACH_UNIT = 250;

  /** A rival with so few more parameters is itself chosen. */
  private static final int CHEAP = 2;

  /**
   * What a cluster that is not there can gain in log-likelihood, for each parameter and besides.
   */
  private static final double CHANCE_PRICE = 1.5;

  private static final double CHANCE_MARGIN = 2;

  /**
   * With fewer rows for each parameter a fit can part rows at will, and must lead in BIC's
   * criterion by so much.
   */
  private static final double CROWDED = 2.5;

  private static final double DECISIVE = 20;

  /** The most flexible first. Tied clusters cannot even differ in size. */
  private static final List<CovarianceForm> FORMS =
      List.of(
          CovarianceForm.FULL,
          CovarianceForm.DIAGONAL,
          CovarianceForm.SPHERICAL,
          CovarianceForm.TIED);

  static ModelChoice of(List<Candidate> all, SizeRange range, long rows) {
    ModelChoice choice =
        withForm(
            Candidate.best(all.stream().filter(fit -> range.holds(fit.clusters()))), all, rows);
    // Too plain a form makes up for it with more clusters.
    Candidate chosen = choice.chosen;
    Optional<Candidate> fewer =
        choice
            .neighbour(-1)
            .filter(
                fit ->
                    range.holds(fit.clusters())
                        && fit.clusters() > 1
                        && fit.criterion > chosen.criterion);
    return fewer.isEmpty()
        ? choice
        : of(all, SizeRange.of(range.least(), chosen.clusters() - 1), rows);
  }

  private static ModelChoice withForm(Candidate byBic, List<Candidate> all, long rows) {
    if (byBic.collapsed) return new ModelChoice(byBic, null, all, rows);
    List<Candidate> forms =
        FORMS.stream().flatMap(form -> best(all, form, byBic.clusters()).stream()).toList();
    Candidate byAic = Collections.max(forms, Comparator.comparingDouble(fit -> akaike(fit, rows)));
    Candidate chosen = akaike(byAic, rows) > akaike(byBic, rows) + CLEARLY_BETTER ? byAic : byBic;
    double bar =
        akaike(byAic, rows)
            - Math.max(1, Math.min(CLEARLY_WORSE, (double) rows / ROWS_FOR_EACH_UNIT));
    Candidate rival =
        forms.stream().filter(fit -> akaike(fit, rows) >= bar).findFirst().orElseThrow();
    if (rival.parameters() <= chosen.parameters() || chosen.clusters() == 1)
      return new ModelChoice(chosen, null, all, rows);
    boolean affordable =
        rival.parameters() <= chosen.parameters() + CHEAP || rows > ClusterFitter.SAMPLE_ROWS;
    return affordable
        ? new ModelChoice(rival, null, all, rows)
        : new ModelChoice(chosen, rival, all, rows);
  }

  /** The best fit of a form that has not collapsed, by BIC. */
  private static Optional<Candidate> best(List<Candidate> all, CovarianceForm form, int clusters) {
    return all.stream()
        .filter(fit -> fit.em.form == form && fit.clusters() == clusters && !fit.collapsed)
        .min(Candidate::compare);
  }

  /** That of the chosen form, with so many more clusters. */
  private Optional<Candidate> neighbour(int more) {
    return best(all, chosen.em.form, chosen.clusters() + more);
  }

  /** Whether the last cluster gains no more than chance would give it. */
  boolean fewerFitAsWell() {
    Candidate fewer = neighbour(-1).orElse(null);
    if (fewer == null) return false;
    if (rows < CROWDED * chosen.parameters()) return chosen.criterion < fewer.criterion + DECISIVE;
    return fewer.criterion >= chosen.criterion && gainBeyondChance(chosen, fewer) <= 0;
  }

  /**
   * The share of the last cluster's gain that chance does not explain. Where it is small, far more
   * overlapping clusters fit nearly as well.
   */
  double certainty() {
    return neighbour(-1)
        .map(
            fewer ->
                Math.max(0, gainBeyondChance(chosen, fewer))
                    / Math.max(1e-9, chosen.state.logLikelihood - fewer.state.logLikelihood))
        .orElse(1.0);
  }

  /** How much better than the chosen fit BIC finds its own, of as many clusters. */
  double leadOfBic() {
    return Math.max(0, bestCriterion(chosen.clusters()) - chosen.criterion);
  }

  private double bestCriterion(int clusters) {
    return FORMS.stream()
        .flatMap(form -> best(all, form, clusters).stream())
        .mapToDouble(fit -> fit.criterion)
        .max()
        .orElse(Double.NEGATIVE_INFINITY);
  }

  /** Whether one more cluster gains well more than chance would, though too little for BIC. */
  boolean moreFitBetter() {
    return neighbour(1)
        .filter(
            more ->
                gainBeyondChance(more, chosen) > (more.parameters() - chosen.parameters()) / 4.0)
        .isPresent();
  }

  private static double gainBeyondChance(Candidate more, Candidate fewer) {
    return more.penalised(CHANCE_PRICE) - fewer.penalised(CHANCE_PRICE) - CHANCE_MARGIN;
  }

  /** Akaike's criterion, with a higher price where the parameters are many for the rows. */
  private static double akaike(Candidate fit, long rows) {
    return fit.penalised(1 + (double) fit.parameters() / rows);
  }
}
