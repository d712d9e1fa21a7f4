package dev.winnow.spark.cluster;

import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.spark.Summary;
import dev.winnow.spark.internal.cluster.ClusterFacts;
import dev.winnow.spark.internal.job.Outcome;
import java.util.Collections;
import java.util.Map;

/** The summary of a {@link ClusterJob}. */
public final class ClusterSummary extends Summary {
  private final ClusterFacts facts;

  ClusterSummary(Outcome<ClusterFacts> outcome) {
    super(outcome, outcome.facts.alpha());
    facts = outcome.facts;
  }

  /** All rows of the input. */
  public long rows() {
    return facts.rows();
  }

  /** The rows that lack a feature, and stay unlabelled. */
  public long missing() {
    return facts.missing();
  }

  /** The number of clusters. */
  public int clusters() {
    return facts.clusters();
  }

  /** The rows whose labels can be trusted. */
  public long selected() {
    return facts.selected();
  }

  /** The law of the clusters, as given or chosen. */
  public MixtureFamily family() {
    return facts.family();
  }

  /** The clusters' shapes, as given or chosen. */
  public CovarianceForm covariance() {
    return facts.covariance();
  }

  /** The procedure, as given or chosen. */
  public ClusterProcedure procedure() {
    return facts.procedure();
  }

  /** The log-likelihood of the complete rows. */
  public double logLikelihood() {
    return facts.logLikelihood();
  }

  /** The level at which the rows were selected; 0 if none may be. */
  public double correctedAlpha() {
    return facts.correctedAlpha();
  }

  /** Whether EM stopped by its tolerance. */
  public boolean converged() {
    return facts.converged();
  }

  /** For each number of clusters, the log-likelihood less the penalty of BIC. */
  public Map<Integer, Double> criteria() {
    return Collections.unmodifiableMap(facts.criterion());
  }
}
