package dev.winnow.core.cluster;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.Checked;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.cluster.Assignments;
import dev.winnow.core.internal.cluster.ClusterModel;
import dev.winnow.core.internal.cluster.Points;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.util.Arrays;
import java.util.List;

/**
 * A mixture, and what it says of each row. Rows and clusters are numbered from 0, the largest
 * cluster first. Immutable.
 */
public final class ClusterFit implements Checked {
  private final ClusterModel model;
  private final Assignments labels;
  private final double threshold;

  private final int features;
  private final Audit audit;

  ClusterFit(ClusterModel model, Points points, Audit audit) {
    this.audit = audit;
    this.model = model;
    features = points.features();
    labels = model.label(points);
    threshold = model.threshold(() -> Ranking.of(SortedRun.sort(labels.errors)));
  }

  /** Labels and selects other rows by the same mixture and corrected level. */
  public ClusterFit apply(double[][] rows) {
    Points points = Points.of(rows);
    Checks.require(
        points.features() == features,
        "The rows have %s features, and those of the fit had %s. Give the same ones.",
        points.features(),
        features);
    return new ClusterFit(model, points, audit);
  }

  /** A cluster's share of the rows. */
  public double weight(int cluster) {
    return model.components.weights[cluster];
  }

  /** A cluster's centre in a feature; NaN for one that was left out. */
  public double mean(int cluster, int feature) {
    int at = Arrays.binarySearch(model.features, feature);
    return at < 0 ? Double.NaN : model.components.means[cluster][at];
  }

  /** The row's likeliest cluster; −1 if it lacks a feature. */
  public int clusterOf(int row) {
    return Double.isNaN(labels.clusters[row]) ? -1 : (int) labels.clusters[row] - 1;
  }

  /** The probability that this label is wrong, under the fit; NaN if the row lacks a feature. */
  public double errorProbability(int row) {
    return labels.errors[row];
  }

  /** Whether the label can be trusted. */
  public boolean isSelected(int row) {
    return labels.isSelected(row, threshold);
  }

  /** The number of selected rows. */
  public long selected() {
    return labels.countSelected(threshold);
  }

  /** The number of clusters. */
  public int clusters() {
    return model.components.count();
  }

  /** The law of the clusters, as given or chosen. */
  public MixtureFamily family() {
    return model.components.family();
  }

  /** Student's degrees of freedom, as given or estimated; +∞ for normal clusters. */
  public double df() {
    return model.components.freedom;
  }

  /** The clusters' shapes, as given or chosen. */
  public CovarianceForm covariance() {
    return model.covariance;
  }

  /** The procedure, as given or chosen. */
  public ClusterProcedure procedure() {
    return model.procedure;
  }

  /** The level at which the rows were selected; 0 if none may be. */
  public double correctedAlpha() {
    return model.correctedAlpha;
  }

  /** The log-likelihood of the complete rows that were fitted. */
  public double logLikelihood() {
    return model.logLikelihood;
  }

  /** Whether EM stopped by its tolerance. */
  public boolean converged() {
    return model.converged;
  }

  /** What deserves a look before the result is trusted. */
  public List<String> warnings() {
    return audit.warnings();
  }

  @Override
  public List<AssumptionCheck> checks() {
    return audit.checks();
  }

  /** One sentence: what is controlled, under which assumption. */
  public String guarantee() {
    return model.guarantee();
  }
}
