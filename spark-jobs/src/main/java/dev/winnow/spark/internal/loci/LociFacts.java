package dev.winnow.spark.internal.loci;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.winnow.core.PScale;
import dev.winnow.spark.internal.hypotheses.RowCounts;
import org.jspecify.annotations.Nullable;

/** The facts in the summary of {@code loci}. */
public record LociFacts(
    @JsonUnwrapped RowCounts counts,
    @Nullable Long totalTests,
    double alpha,
    String pColumn,
    PScale pScale,
    long unplaced,
    long candidates,
    long loci,
    long rejected,
    double threshold,
    @Nullable Long traits,
    double pi0,
    double lambdaGc,
    double genomicControl) {}
