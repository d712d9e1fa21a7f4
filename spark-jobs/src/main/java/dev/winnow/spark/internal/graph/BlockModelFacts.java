package dev.winnow.spark.internal.graph;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The facts in the summary of a graph that is found from scores. Without a block model, the last
 * four do not apply.
 */
public record BlockModelFacts(
    double alpha,
    long nodes,
    long pairs,
    int blocks,
    long discoveries,
    boolean converged,
    double nullSd,
    double pi0,
    @Nullable Map<Integer, Double> criterion,
    @Nullable Map<Integer, Double> icl)
    implements GraphFacts {}
