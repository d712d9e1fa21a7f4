package dev.winnow.spark.internal.cluster;

import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.cluster.MixtureFamily;
import java.util.List;
import java.util.Map;

/** The facts in the summary of a clustering. */
public record ClusterFacts(
    double alpha,
    long rows,
    long missing,
    List<String> features,
    int clusters,
    MixtureFamily family,
    double df,
    CovarianceForm covariance,
    ClusterProcedure procedure,
    long selected,
    double threshold,
    double logLikelihood,
    double correctedAlpha,
    boolean converged,
    Map<Integer, Double> criterion) {}
