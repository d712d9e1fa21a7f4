package dev.winnow.core.internal.cluster;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.internal.cluster.Em.EmState;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.SizeRange;
import dev.winnow.core.internal.text.Wording;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses a mixture by BIC on a sample, converges it on all rows, and corrects the level. */
public final class ClusterFitter implements Serializable {
  private static final int MAX_FEATURES = 200;

  /** About this many rows at most go to one task. */
  static final int SAMPLE_ROWS = 50_000;

  /** With fewer rows for each parameter, the parametric bootstrap corrects too little. */
  private static final int ROWS_PER_PARAMETER = 40;

  private final ClusterOptions options;
  private final SizeRange range;

  /** Takes options that were checked. */
  public ClusterFitter(ClusterOptions given) {
    options = given.resolved();
    range = requireNonNull(options.clusters);
  }

  /** A block's share of the sample, given its first row's place and the count of complete rows. */
  public Points sample(Points block, long firstRow, long complete) {
    int[] places = block.places();
    double share = (double) Math.min(SAMPLE_ROWS, 5_000_000 / block.features()) / complete;
    return block.rows(
        IntStream.range(0, places.length)
            .filter(i -> RandomStreams.uniform(options.seed, firstRow + places[i]) < share)
            .toArray());
  }

  public static void checkFeatures(int count) {
    Checks.require(
        count <= MAX_FEATURES,
        "There are %,d features, and the limit is %s. Name fewer with --features, or give their"
            + " leading principal components.",
        count,
        MAX_FEATURES);
  }

  public ClusterModel fit(
      Partitioned<Points> all, Points drawn, long rows, List<String> names, Tasks tasks) {
    checkFeatures(names.size());
    Checks.require(
        rows >= 3L * range.least() && rows > names.size() + 1,
        "Only %s of %s are complete, too few for --clusters %s. Give more rows, or fewer features"
            + " or clusters.",
        Wording.count(rows, "row"),
        Wording.count(names.size(), "feature"),
        range);
    UsableFeatures features = new UsableFeatures(drawn, names);
    int[] kept = features.kept;
    Points sample = drawn.with(kept);
    List<Candidate> candidates = search(sample, features.sds, tasks);
    Candidate chosen =
        Candidate.best(candidates.stream().filter(candidate -> range.holds(candidate.clusters())));
    EmState state = chosen.state;
    if (sample.size() != rows) {
      Partitioned<Points> usable = all.view(points -> points.with(kept));
      state = chosen.em.climb(usable, state.model, Candidate.MAX_CYCLES / 5, 1e-8 * rows);
    }
    Components components = state.model.largestFirst();

    ClusterProcedure procedure = procedure(chosen, rows);
    String doubt = ClusterDiagnosis.doubt(chosen, candidates);
    boolean withheld = doubt != null && options.procedure == ClusterProcedure.AUTO;
    double level = withheld ? 0 : correctedLevel(procedure, chosen.em, components, sample, tasks);

    ClusterModel model =
        new ClusterModel(components, kept, chosen.em.form, procedure, options.alpha, level);
    model.logLikelihood = state.logLikelihood;
    model.converged = state.converged;
    for (Candidate candidate : candidates) {
      if (range.holds(candidate.clusters()) && candidate.collapsed == chosen.collapsed)
        model.criteria.merge(candidate.clusters(), candidate.criterion, Math::max);
    }
    model.remarks.addAll(features.remarks);
    ClusterDiagnosis.checkFit(model, doubt, withheld);
    ClusterDiagnosis.checkChoice(chosen, candidates, range, sample.size(), model.remarks);
    return model;
  }

  /** The procedure that was named, or else the one that holds the level best for so many rows. */
  private ClusterProcedure procedure(Candidate chosen, long rows) {
    if (options.procedure != ClusterProcedure.AUTO) return options.procedure;
    if (rows < (long) ROWS_PER_PARAMETER * chosen.em.parameters(chosen.clusters()))
      return ClusterProcedure.NONPARAMETRIC;
    return rows > SAMPLE_ROWS ? ClusterProcedure.PLUGIN : ClusterProcedure.PARAMETRIC;
  }

  private double correctedLevel(
      ClusterProcedure procedure, Em em, Components fit, Points sample, Tasks tasks) {
    if (procedure == ClusterProcedure.PLUGIN
        || procedure == ClusterProcedure.FIXED
        || fit.count() == 1) return options.alpha;
    boolean parametric = procedure == ClusterProcedure.PARAMETRIC;
    Bootstrap bootstrap = new Bootstrap(em, fit, parametric, options.alpha, options.seed);
    double level = bootstrap.correctedLevel(sample, options.bootstraps, tasks);
    // A fit looks better separated than the truth, so a bootstrap from it corrects too little.
    return options.procedure == ClusterProcedure.AUTO ? level * (level / options.alpha) : level;
  }

  /** One cluster fewer than the range is tried too, to see whether the clusters are real. */
  private List<Candidate> search(Points sample, double[] sds, Tasks tasks) {
    CovarianceForm[] every = {
      CovarianceForm.SPHERICAL, CovarianceForm.DIAGONAL, CovarianceForm.TIED, CovarianceForm.FULL
    };
    CovarianceForm[] forms =
        options.covariance == CovarianceForm.AUTO
            ? every
            : new CovarianceForm[] {options.covariance};
    int least = Math.max(1, range.least() - 1);
    int most = Math.min(range.most(), sample.size() / 3);
    return tasks.map(
        tasks.share(sample),
        (most - least + 1) * forms.length,
        (rows, task) ->
            Candidate.search(
                rows, sds, forms[task % forms.length], most - task / forms.length, options));
  }
}
