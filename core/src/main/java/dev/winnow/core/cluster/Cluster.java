package dev.winnow.core.cluster;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.cluster.ClusterFitter;
import dev.winnow.core.internal.cluster.ClusterModel;
import dev.winnow.core.internal.cluster.ClusterOptions;
import dev.winnow.core.internal.cluster.Points;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.options.OptionNames;
import dev.winnow.core.internal.options.SizeRange;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Clusters rows by a mixture model, and selects those whose labels can be trusted, with control of
 * the false clustering rate: the expected share of wrong labels among the selected. Marandon,
 * Rebafka, Roquain and Sokolovska (2022), arXiv:2203.02597.
 *
 * <pre>{@code
 * ClusterFit fit = Cluster.withDefaults().clusters(2, 2).alpha(0.1).fit(rows);
 * if (fit.isSelected(7)) use(fit.clusterOf(7));
 * }</pre>
 *
 * <p>A row's probability of error is one less the posterior probability of its likeliest cluster.
 * The most rows are selected whose mean probability of error is within a level, which is α or what
 * a bootstrap lowers it to; see {@link ClusterProcedure}. Rows with equal probabilities are
 * selected together or not at all.
 *
 * <p>EM maximises the same likelihood as R's mclust and scikit-learn, from other starts. It adds
 * 1e-8 of each feature's variance to every cluster's, where scikit-learn adds a constant. The
 * criterion is the log-likelihood less BIC's penalty, which is half of mclust's BIC.
 *
 * <p>Instances are immutable: each option returns a copy. Bad input throws {@link
 * InvalidInputException}.
 */
public final class Cluster {
  private final ClusterOptions options;

  private Cluster(ClusterOptions options) {
    this.options = options;
  }

  /** From 1 to 6 normal or Student clusters of any form, at level 0.05. */
  public static Cluster withDefaults() {
    return new Cluster(new ClusterOptions());
  }

  /** The false clustering rate; 0.05 by default. */
  public Cluster alpha(double value) {
    return with(copy -> copy.alpha = value);
  }

  /** Whether a failed check throws {@link GuaranteeInDoubtException}; not by default. */
  public Cluster strict(boolean value) {
    return with(copy -> copy.strict = value);
  }

  /** The ids of the checks that may fail without doubt or a warning; none by default. */
  public Cluster accept(String... ids) {
    return with(copy -> copy.accept = List.of(ids));
  }

  /** The seed of the starts and replicates; 1 by default. */
  public Cluster seed(long value) {
    return with(copy -> copy.seed = value);
  }

  /** The number of clusters; by default BIC chooses from 1 to 6. */
  public Cluster clusters(int count) {
    return clusters(count, count);
  }

  /** The numbers of clusters among which BIC chooses; 1 to 6 by default. */
  public Cluster clusters(int least, int most) {
    return with(copy -> copy.clusters = SizeRange.of(least, most));
  }

  /** The law of each cluster; {@code AUTO} by default. */
  public Cluster family(MixtureFamily value) {
    return with(copy -> copy.family = requireNonNull(value));
  }

  /** The degrees of freedom of {@code STUDENT}; 4 by default. */
  public Cluster df(double value) {
    return with(copy -> copy.df = value);
  }

  /** The clusters' shapes; {@code AUTO} by default. */
  public Cluster covariance(CovarianceForm value) {
    return with(copy -> copy.covariance = requireNonNull(value));
  }

  /** The way to select; {@code AUTO} by default. */
  public Cluster procedure(ClusterProcedure value) {
    return with(copy -> copy.procedure = requireNonNull(value));
  }

  /** The replicates of a bootstrap; 100 by default. */
  public Cluster bootstraps(int value) {
    return with(copy -> copy.bootstraps = value);
  }

  /** The starts of each candidate model; 10 by default. */
  public Cluster restarts(int value) {
    return with(copy -> copy.restarts = value);
  }

  /** Takes a row of features for each item. A row with a NaN stays unlabelled. */
  public ClusterFit fit(double[][] rows) {
    return OptionNames.inJava(
        Cluster.class,
        () -> {
          Remarks remarks = new Remarks();
          options.checkOnArrays().forEach(remarks::warn);
          ClusterFitter fitter = new ClusterFitter(options);
          Points points = Points.of(rows);
          List<String> names =
              IntStream.range(0, rows[0].length).mapToObj(f -> "at index " + f).toList();
          ClusterModel model =
              fitter.fit(
                  Partitioned.of(List.of(points)),
                  fitter.sample(points, 0, points.size()),
                  points.size(),
                  names,
                  Tasks.IN_TURN);
          remarks.addAll(model.remarks);
          return new ClusterFit(model, points, options.conclude(remarks));
        });
  }

  private Cluster with(Consumer<ClusterOptions> change) {
    return new Cluster(options.with(change));
  }
}
