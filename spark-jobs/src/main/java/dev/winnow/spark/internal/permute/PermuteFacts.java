package dev.winnow.spark.internal.permute;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.winnow.core.permute.BoundTemplate;
import dev.winnow.core.permute.PermuteStatistic;
import dev.winnow.spark.internal.hypotheses.RowCounts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The facts in the summary of {@code permute}. */
public record PermuteFacts(
    @JsonUnwrapped RowCounts counts,
    @Nullable Integer samples,
    @Nullable PermuteStatistic statistic,
    @Nullable List<String> groups,
    int permutations,
    @Nullable Boolean exhaustive,
    double alpha,
    BoundTemplate template,
    int thresholds,
    double lambda,
    double negLog10Lambda,
    int steps,
    double simesFailures,
    int selections,
    long maxFalse,
    long minTrue,
    @Nullable Long withinFdp,
    long rejected,
    double fwerThreshold) {}
