package dev.winnow.spark.cluster;

import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.Summary;
import dev.winnow.spark.internal.job.Outcome;
import java.util.Map;

/** The summary of a {@link ClusterJob}. */
public final class ClusterSummary extends Summary {
  ClusterSummary(Outcome outcome) {
    super(outcome);
  }

  /** All rows of the input. */
  public long rows() {
    return count("rows");
  }

  /** The rows that lack a feature, and stay unlabelled. */
  public long missing() {
    return count("missing");
  }

  /** The number of clusters. */
  public int clusters() {
    return (int) count("clusters");
  }

  /** The rows whose labels can be trusted. */
  public long selected() {
    return count("selected");
  }

  /** The clusters' shapes, as given or chosen. */
  public CovarianceForm covariance() {
    return Wording.parse(CovarianceForm.class, text("covariance"));
  }

  /** The procedure, as given or chosen. */
  public ClusterProcedure procedure() {
    return Wording.parse(ClusterProcedure.class, text("procedure"));
  }

  /** The log-likelihood of the complete rows. */
  public double logLikelihood() {
    return number("log_likelihood").orElseThrow();
  }

  /** The level at which the rows were selected; 0 if none may be. */
  public double correctedAlpha() {
    return number("corrected_alpha").orElseThrow();
  }

  /** Whether EM stopped by its tolerance. */
  public boolean converged() {
    return Boolean.parseBoolean(text("converged"));
  }

  /** For each number of clusters, the log-likelihood less the penalty of BIC. */
  public Map<Integer, Double> criteria() {
    return numbered("criterion");
  }
}
