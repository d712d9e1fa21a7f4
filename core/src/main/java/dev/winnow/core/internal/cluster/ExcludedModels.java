package dev.winnow.core.internal.cluster;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.text.Wording;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Checks that the options do not exclude a far better model. A mixture with too light tails or too
 * few clusters can fit itself around the fault, so that its residuals do not show it.
 */
record ExcludedModels(Candidate chosen, double leadOfBic, double[] sds, ClusterOptions options)
    implements Serializable {
  private static final int CYCLES = 30;

  /** By how much BIC must prefer the other model. */
  private static final double CLEARLY = 3;

  /** Tails with more degrees of freedom than this, or than half of those stated, do little harm. */
  private static final double LIGHT = 20;

  private record Tried(int clusters, CovarianceForm form, MixtureFamily family)
      implements Serializable {}

  void check(Points sample, Tasks tasks, Remarks remarks) {
    int clusters = chosen.clusters();
    List<Tried> tried = tried(sample.size(), remarks.hasFailed(Assumption.MODEL));
    if (tried.isEmpty()) return;
    Points few = StartSearch.few(sample, clusters, options.seed);
    double own = StartSearch.climb(chosen.em, few, chosen.state.model, CYCLES).criterion;
    // One more cluster must beat every fit without it, or it gains only by its form.
    double bestWithout = own + leadOfBic;
    for (Candidate other :
        tasks.map(tasks.share(few), tried.size(), (rows, task) -> best(rows, tried.get(task)))) {
      if (other.collapsed) continue;
      if (other.clusters() == clusters) {
        bestWithout = Math.max(bestWithout, other.criterion);
        double freedom = other.state.model.freedom;
        boolean heavier =
            options.family != MixtureFamily.AUTO
                && freedom < Math.min(LIGHT, options.freedom() / 2);
        if (!heavier || other.em.form != chosen.em.form || other.criterion < own + CLEARLY)
          continue;
        remarks.fail(
            Assumption.MODEL,
            Wording.format(
                "The clusters have heavier tails than the model, like Student's with %s degrees of"
                    + " freedom, so the probabilities of error are too small. Pass --family auto.",
                Wording.brief(freedom)));
        return;
      }
      if (other.criterion < bestWithout + CLEARLY) continue;
      remarks.fail(
          Assumption.STRUCTURE,
          Wording.format(
              "%s clusters fit better than %s, by %.0f in BIC's criterion. If two were merged, the"
                  + " labels of one of them are wrong. Give --clusters a wider range.",
              clusters + 1, clusters, other.criterion - bestWithout));
      return;
    }
  }

  /**
   * By rising number of clusters. Skew is fitted better by more clusters too, so they are not tried
   * where the shape has failed.
   */
  private List<Tried> tried(int rows, boolean misshapen) {
    int clusters = chosen.clusters();
    List<Tried> tried = new ArrayList<>();
    if (options.family != MixtureFamily.AUTO)
      tried.add(new Tried(clusters, chosen.em.form, MixtureFamily.AUTO));
    if (misshapen
        || clusters == 1
        || clusters < requireNonNull(options.clusters).most()
        || rows < 3 * (clusters + 1)) return tried;
    MixtureFamily family = requireNonNull(options.family);
    // One stretched cluster costs nearly as much as two of the common shape.
    if (chosen.em.form != CovarianceForm.TIED) {
      if (options.covariance != CovarianceForm.AUTO)
        tried.add(new Tried(clusters, CovarianceForm.TIED, family));
      tried.add(new Tried(clusters + 1, CovarianceForm.TIED, family));
    }
    tried.add(new Tried(clusters + 1, chosen.em.form, family));
    return tried;
  }

  private Candidate best(Points rows, Tried model) {
    ClusterOptions own = options.with(copy -> copy.family = model.family);
    return Candidate.best(
        Stream.of(new StartSearch(rows, sds, model.clusters, CYCLES, own).run(model.form, 0)));
  }
}
