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
import org.jspecify.annotations.Nullable;

/**
 * Chooses a mixture by BIC on a sample of the rows, converges it on all, and corrects the level.
 */
public final class ClusterFitter implements Serializable {
  private static final long serialVersionUID = 1;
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

  /**
   * A block's share of the sample, given the place of its first row and the number of complete rows
   * in all.
   */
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
        "There are "
            + Wording.count(count)
            + " features, and the limit is "
            + MAX_FEATURES
            + ". Name fewer with --features, or give their leading principal components.");
  }

  public ClusterModel fit(
      Partitioned<Points> all, Points drawn, long rows, List<String> names, Tasks tasks) {
    checkFeatures(names.size());
    Checks.require(
        rows >= 3L * range.least() && rows > names.size() + 1,
        "Only "
            + Wording.count(rows, "row")
            + " of "
            + Wording.count(names.size(), "feature")
            + " are complete, too few for --clusters "
            + options.clusters
            + ". Give more rows, or fewer features or clusters.");
    UsableFeatures features = new UsableFeatures(drawn, names);
    int[] kept = features.kept;
    Points sample = drawn.with(kept);
    List<Candidate> candidates = search(sample, features.sds, tasks);
    Candidate chosen =
        Candidate.best(candidates.stream().filter(candidate -> range.holds(candidate.clusters())));
    EmState state =
        sample.size() == rows
            ? chosen.state
            : chosen.em.climb(
                all.view(points -> points.with(kept)),
                chosen.state.model,
                Candidate.MAX_CYCLES / 5,
                1e-8 * rows);
    Components components = state.model.largestFirst();

    String doubt = doubt(chosen, candidates);
    ClusterProcedure procedure =
        options.procedure != ClusterProcedure.AUTO
            ? options.procedure
            : rows < (long) ROWS_PER_PARAMETER * chosen.em.parameters(chosen.clusters())
                ? ClusterProcedure.NONPARAMETRIC
                : rows > SAMPLE_ROWS ? ClusterProcedure.PLUGIN : ClusterProcedure.PARAMETRIC;
    boolean withheld = doubt != null && options.procedure == ClusterProcedure.AUTO;
    double level =
        withheld
            ? 0
            : procedure == ClusterProcedure.PLUGIN
                    || procedure == ClusterProcedure.FIXED
                    || chosen.clusters() == 1
                ? options.alpha
                : new Bootstrap(
                        chosen.em,
                        components,
                        procedure == ClusterProcedure.PARAMETRIC,
                        options.alpha,
                        options.seed)
                    .correctedLevel(sample, options.bootstraps, tasks);

    // A fit looks better separated than the truth, so a bootstrap from it corrects too little.
    if (options.procedure == ClusterProcedure.AUTO) level *= level / options.alpha;

    ClusterModel model =
        new ClusterModel(components, kept, chosen.em.form, procedure, options.alpha, level);
    model.logLikelihood = state.logLikelihood;
    model.converged = state.converged;
    candidates.stream()
        .filter(
            candidate ->
                range.holds(candidate.clusters()) && candidate.collapsed == chosen.collapsed)
        .forEach(
            candidate ->
                model.criteria.merge(candidate.clusters(), candidate.criterion, Math::max));
    model.warnings.addAll(features.warnings);
    if (doubt != null)
      model.warnings.add((withheld ? "Nothing is selected. " : "The level may not hold. ") + doubt);
    else if (level < options.alpha / 2)
      model.warnings.add(
          "The clusters overlap, or the rows are few, so the fit is uncertain and "
              + (level == 0
                  ? "nothing is selected"
                  : "the level is lowered to " + Wording.rounded(level))
              + ". More rows or fewer parameters would help.");
    if (!state.converged)
      model.warnings.add(
          "EM did not converge, as happens where clusters overlap much. Try fewer --clusters.");
    if (!chosen.collapsed
        && candidates.stream()
            .anyMatch(
                other ->
                    other.collapsed
                        && other.criterion > chosen.criterion + 100 + sample.size() / 2.0))
      model.warnings.add(
          "Many rows share one value of a feature, which no mixture of this kind describes. The"
              + " fits that put a cluster on that value were passed over; leave such features"
              + " out.");
    else if (chosen.clusters() == 1 && range.most() > 1)
      model.warnings.add("One cluster fits best, so the labels say nothing.");
    if (chosen.clusters() == range.most() && range.least() < range.most())
      model.warnings.add(
          "The most clusters that were tried fit best, and more may fit better. Give --clusters a"
              + " wider range.");
    return model;
  }

  /** One cluster fewer than the range is tried too, to see whether the clusters are real. */
  private List<Candidate> search(Points sample, double[] sds, Tasks tasks) {
    CovarianceForm[] forms =
        options.covariance != CovarianceForm.AUTO
            ? new CovarianceForm[] {options.covariance}
            : new CovarianceForm[] {
              CovarianceForm.SPHERICAL,
              CovarianceForm.DIAGONAL,
              CovarianceForm.TIED,
              CovarianceForm.FULL
            };
    int least = Math.max(1, range.least() - 1);
    int most = Math.min(range.most(), sample.size() / 3);
    ClusterOptions settings = options;
    return tasks.map(
        tasks.share(sample),
        (most - least + 1) * forms.length,
        (rows, task) ->
            Candidate.search(
                rows, sds, forms[task % forms.length], most - task / forms.length, settings));
  }

  /** Why the fit's probabilities cannot be trusted; null if there is no such reason. */
  private static @Nullable String doubt(Candidate chosen, List<Candidate> candidates) {
    if (chosen.collapsed)
      return "A cluster has collapsed onto a few rows or a repeated value, in every start. Leave"
          + " out features with few distinct values, or try --covariance tied or fewer"
          + " --clusters.";
    return candidates.stream()
            .anyMatch(
                fewer ->
                    fewer.em.form == chosen.em.form
                        && fewer.clusters() == chosen.clusters() - 1
                        && !fewer.collapsed
                        && fewer.criterion >= chosen.criterion)
        ? "The clusters overlap so much that "
            + (chosen.clusters() - 1)
            + " fit as well as "
            + chosen.clusters()
            + ", by BIC. Give fewer --clusters, more rows, or a simpler --covariance."
        : null;
  }
}
