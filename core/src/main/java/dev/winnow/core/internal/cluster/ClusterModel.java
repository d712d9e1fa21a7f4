package dev.winnow.core.internal.cluster;

import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.RunningMean;
import dev.winnow.core.internal.text.Wording;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A mixture with its rule of selection: all that labelling needs, and what the fit found. */
public final class ClusterModel implements Serializable {
  public final Components components;

  /** The places of the mixture's features among those that were read. */
  public final int[] features;

  public final CovarianceForm covariance;
  public final ClusterProcedure procedure;
  public final double alpha;
  public final double correctedAlpha;

  public double logLikelihood = Double.NaN;
  public boolean converged = true;

  /** For each number of clusters, the best log-likelihood less the penalty of BIC. */
  public final Map<Integer, Double> criteria = new TreeMap<>();

  public final Remarks remarks = new Remarks();

  public ClusterModel(
      Components components,
      int[] features,
      CovarianceForm covariance,
      ClusterProcedure procedure,
      double alpha,
      double correctedAlpha) {
    this.components = components;
    this.features = features;
    this.covariance = covariance;
    this.procedure = procedure;
    this.alpha = alpha;
    this.correctedAlpha = correctedAlpha;
  }

  public Assignments label(Points points) {
    Assignments complete = Assignments.of(EStep.posteriors(components, points.with(features)));
    return new Assignments(points.spread(complete.clusters), points.spread(complete.errors));
  }

  /** Takes complete rows, with all the features that were read. */
  public Residuals residuals(Points rows) {
    return new Residuals(components, rows.with(features));
  }

  /** The same mixture for another level, with the correction carried over in proportion. */
  public ClusterModel atLevel(double level, Consumer<String> warnings) {
    if (level != alpha)
      warnings.accept(
          "The model was calibrated at level "
              + Wording.plain(alpha)
              + ", and its correction is carried over in proportion. Pass that --alpha for the same"
              + " selection.");
    return new ClusterModel(
        components, features, covariance, procedure, level, correctedAlpha * (level / alpha));
  }

  /** The one or two features whose means differ most between clusters, for their spread within. */
  public int[] clearestFeatures() {
    double[] overlaps =
        IntStream.range(0, features.length).mapToDouble(components::overlap).toArray();
    return Arrays.stream(KeySort.order(overlaps)).limit(2).sorted().map(f -> features[f]).toArray();
  }

  public double logLikelihood(Partitioned<Points> rows) {
    return rows.reduce(
        points -> EStep.sums(components, points.with(features), true).logLikelihood, Double::sum);
  }

  /** The largest probability of error that is selected; −∞ if none is. */
  public double threshold(Supplier<Ranking> errors) {
    if (correctedAlpha == 0) return Double.NEGATIVE_INFINITY;
    return procedure == ClusterProcedure.FIXED
        ? correctedAlpha
        : RunningMean.threshold(errors.get(), correctedAlpha);
  }

  public String guarantee() {
    return "The expected share of wrong labels among the selected rows is about "
        + Wording.plain(alpha)
        + " or less, if the rows are independent draws from a mixture of this kind with "
        + Wording.count(components.count(), "cluster")
        + (procedure == ClusterProcedure.PLUGIN || procedure == ClusterProcedure.FIXED
            ? ", and so many that its fit is exact."
            : "; the bootstrap's allowance for the fit's error is measured, and not proved.");
  }
}
