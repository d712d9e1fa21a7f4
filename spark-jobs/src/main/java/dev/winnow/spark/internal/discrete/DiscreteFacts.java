package dev.winnow.spark.internal.discrete;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.winnow.core.PScale;
import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.discrete.DiscreteMethod;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.spark.internal.hypotheses.Findings;
import dev.winnow.spark.internal.hypotheses.RowCounts;
import org.jspecify.annotations.Nullable;

/** The facts in the summary of {@code discrete}. */
public record DiscreteFacts(
    @JsonUnwrapped RowCounts counts,
    DiscreteMethod method,
    double alpha,
    DiscreteTest test,
    Alternative alternative,
    @Nullable Double dispersion,
    @Nullable String pColumn,
    @Nullable PScale pScale,
    @JsonUnwrapped Findings findings,
    @Nullable Long groups) {}
