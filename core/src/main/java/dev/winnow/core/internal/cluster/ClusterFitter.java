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
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses a mixture on a sample, converges it on all rows, and corrects the level. */
public final class ClusterFitter implements Serializable {
  private static final int MAX_FEATURES = 200;

  /** About this many rows at most go to one task. */
  static final int SAMPLE_ROWS = 50_000;

  /** With fewer rows for each parameter, the parametric bootstrap corrects too little. */
  private static final int ROWS_PER_PARAMETER = 40;

  private static final int MORE_ROUNDS = 4;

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
    ModelChoice choice = choose(sample, features.sds, rows, tasks);
    Candidate chosen = choice.chosen();
    EmState state = chosen.state;
    if (sample.size() != rows) {
      Partitioned<Points> usable = all.view(points -> points.with(kept));
      state = chosen.em.climb(usable, state.model, StartSearch.MAX_CYCLES / 5, 1e-8 * rows);
    }
    Components components = state.model.largestFirst();

    ClusterProcedure procedure = procedure(chosen, rows);
    ClusterDiagnosis diagnosis =
        new ClusterDiagnosis(choice, range, options.procedure == ClusterProcedure.AUTO);
    double level =
        diagnosis.withholds() ? 0 : correctedLevel(procedure, choice, components, sample, tasks);
    ClusterModel model =
        new ClusterModel(components, kept, chosen.em.form, procedure, options.alpha, level);
    model.logLikelihood = state.logLikelihood;
    model.converged = state.converged;
    for (Candidate candidate : choice.all()) {
      if (range.holds(candidate.clusters()) && candidate.collapsed == chosen.collapsed)
        model.criteria.merge(candidate.clusters(), candidate.criterion, Math::max);
    }
    model.remarks.addAll(features.remarks);
    diagnosis.check(model, sample.size());
    new ShapeCheck(new Residuals(components, sample), chosen, features.hasWildRows)
        .run(model.remarks);
    if (level > 0)
      new ExcludedModels(chosen, choice.leadOfBic(), features.sds, options)
          .check(sample, tasks, model.remarks);
    return model;
  }

  private static boolean hasFewRows(Candidate fit, long rows) {
    return rows < (long) ROWS_PER_PARAMETER * fit.parameters();
  }

  /** The procedure that was named, or else the one that holds the level best for so many rows. */
  private ClusterProcedure procedure(Candidate chosen, long rows) {
    if (options.procedure != ClusterProcedure.AUTO) return options.procedure;
    if (hasFewRows(chosen, rows)) return ClusterProcedure.NONPARAMETRIC;
    return rows > SAMPLE_ROWS ? ClusterProcedure.PLUGIN : ClusterProcedure.PARAMETRIC;
  }

  private double correctedLevel(
      ClusterProcedure procedure, ModelChoice choice, Components fit, Points sample, Tasks tasks) {
    if (procedure == ClusterProcedure.PLUGIN
        || procedure == ClusterProcedure.FIXED
        || fit.count() == 1) return options.alpha;
    double level =
        bootstrap(choice.chosen(), fit, procedure)
            .correctedLevel(sample, options.bootstraps, tasks);
    if (options.procedure != ClusterProcedure.AUTO) return level;
    // A fit looks better separated than the truth, so a bootstrap from it corrects too little.
    level *= level / options.alpha;
    // The bootstrap is least able to see that where the fit has gone furthest.
    if (procedure == ClusterProcedure.PARAMETRIC)
      level = Math.min(level, options.alpha * Math.pow(choice.certainty(), 2));
    Candidate rival = choice.rival();
    if (rival == null || level == 0) return level;
    Bootstrap ofRival = bootstrap(rival, rival.state.model, procedure(rival, sample.size()));
    return Math.min(level, ofRival.levelFor(fit, sample, options.bootstraps, tasks));
  }

  private Bootstrap bootstrap(Candidate kind, Components fit, ClusterProcedure procedure) {
    return new Bootstrap(
        kind.em, fit, procedure == ClusterProcedure.PARAMETRIC, options.alpha, options.seed);
  }

  /**
   * Where the chosen model has few rows or its best starts disagree, it gets more starts, so that
   * the seed does not decide.
   */
  private ModelChoice choose(Points sample, double[] sds, long rows, Tasks tasks) {
    List<Candidate> all = new ArrayList<>(search(sample, sds, tasks));
    ModelChoice first = ModelChoice.of(all, range, rows);
    if (first.chosen().reachedTwice && !hasFewRows(first.chosen(), rows)) return first;
    int clusters = first.chosen().clusters();
    CovarianceForm form = first.chosen().em.form;
    Tasks.Work<Points, Candidate[]> again =
        (points, round) ->
            new StartSearch(points, sds, clusters, StartSearch.MAX_CYCLES, options)
                .run(form, round + 1);
    tasks
        .map(tasks.share(sample), MORE_ROUNDS, again)
        .forEach(found -> Collections.addAll(all, found));
    return ModelChoice.of(all, range, rows);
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
    Tasks.Work<Points, Candidate[]> search =
        (rows, task) ->
            new StartSearch(rows, sds, most - task / forms.length, StartSearch.MAX_CYCLES, options)
                .run(forms[task % forms.length], 0);
    return tasks.map(tasks.share(sample), (most - least + 1) * forms.length, search).stream()
        .flatMap(Stream::of)
        .toList();
  }
}
