package dev.winnow.spark.internal.adjust;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.winnow.core.PScale;
import dev.winnow.core.adjust.AdjustMethod;
import dev.winnow.spark.internal.hypotheses.Findings;
import dev.winnow.spark.internal.hypotheses.RowCounts;
import org.jspecify.annotations.Nullable;

/** The facts in the summary of {@code adjust}. */
public record AdjustFacts(
    @JsonUnwrapped RowCounts counts,
    @Nullable Long totalTests,
    AdjustMethod method,
    double alpha,
    String pColumn,
    PScale pScale,
    long zeros,
    @JsonUnwrapped Findings findings,
    @Nullable Long groups,
    @Nullable Long traits,
    double pi0,
    double lambdaGc,
    double genomicControl,
    @Nullable String advice) {}
