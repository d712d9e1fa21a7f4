package dev.winnow.spark.internal.posthoc;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.winnow.core.PScale;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.spark.internal.hypotheses.Findings;
import dev.winnow.spark.internal.hypotheses.RowCounts;
import org.jspecify.annotations.Nullable;

/** The facts in the summary of {@code posthoc}. */
public record PosthocFacts(
    @JsonUnwrapped RowCounts counts,
    PosthocBound method,
    double alpha,
    String pColumn,
    PScale pScale,
    long regions,
    int selections,
    long maxFalse,
    long minTrue,
    @Nullable Long withinFdp,
    @Nullable Long outsideRegions,
    double lambdaGc,
    double genomicControl,
    @Nullable String advice,
    @JsonUnwrapped @Nullable Findings findings) {}
