package dev.winnow.spark.internal.consensus;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.consensus.GraphStatistics;
import dev.winnow.spark.internal.graph.GraphFacts;
import java.util.Map;

/** The facts in the summary of {@code consensus}. */
public record ConsensusFacts(
    double alpha,
    ConsensusRule rule,
    int networks,
    long nodes,
    long pairs,
    int blocks,
    int noiseClasses,
    long discoveries,
    long edgesByMajority,
    boolean converged,
    Map<Integer, Double> criterion,
    @JsonUnwrapped GraphStatistics statistics,
    boolean efficiencyEstimated)
    implements GraphFacts {}
