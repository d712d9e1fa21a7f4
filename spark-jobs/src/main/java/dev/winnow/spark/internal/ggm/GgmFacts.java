package dev.winnow.spark.internal.ggm;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.ggm.GgmTransform;
import dev.winnow.spark.internal.graph.BlockModelFacts;

/** The facts in the summary of {@code ggm}. */
public record GgmFacts(
    long samples,
    GgmStatistic statistic,
    GgmTest test,
    GgmTransform transform,
    int batches,
    double delta,
    @JsonUnwrapped BlockModelFacts graph) {}
