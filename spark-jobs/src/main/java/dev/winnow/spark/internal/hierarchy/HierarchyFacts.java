package dev.winnow.spark.internal.hierarchy;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.winnow.core.PScale;
import dev.winnow.core.hierarchy.Combination;
import dev.winnow.spark.internal.hypotheses.RowCounts;
import org.jspecify.annotations.Nullable;

/** The facts in the summary of {@code hierarchy}. */
public record HierarchyFacts(
    @JsonUnwrapped RowCounts counts,
    double alpha,
    String pColumn,
    PScale pScale,
    Combination combine,
    long ungrouped,
    @Nullable Long inSeveralGroups,
    long groups,
    long selectedGroups,
    long rejected,
    @Nullable Long traits,
    double genomicControl) {}
