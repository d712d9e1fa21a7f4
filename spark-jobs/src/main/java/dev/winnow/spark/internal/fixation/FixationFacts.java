package dev.winnow.spark.internal.fixation;

import dev.winnow.core.fixation.SimulatedFixation;
import org.jspecify.annotations.Nullable;

/**
 * The facts in the summary of {@code fixation}.
 *
 * @param omittedTerms the sizes of the series' next terms, added up
 */
public record FixationFacts(
    double scaledProbability,
    double omittedTerms,
    double alpha,
    @Nullable SimulatedFixation simulation) {}
