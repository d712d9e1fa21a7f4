package dev.winnow.spark.internal.weighted;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.winnow.core.PScale;
import dev.winnow.core.weighted.WeightedMethod;
import dev.winnow.spark.internal.hypotheses.Findings;
import dev.winnow.spark.internal.hypotheses.RowCounts;
import org.jspecify.annotations.Nullable;

/** The facts in the summary of {@code weighted}. */
public record WeightedFacts(
    @JsonUnwrapped RowCounts counts,
    WeightedMethod method,
    double alpha,
    String pColumn,
    PScale pScale,
    long groups,
    double pi0,
    double pretestP,
    @Nullable String foldsBy,
    double genomicControl,
    @JsonUnwrapped Findings findings,
    @Nullable String whyNoGain) {}
