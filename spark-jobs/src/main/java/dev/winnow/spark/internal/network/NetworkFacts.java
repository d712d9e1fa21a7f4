package dev.winnow.spark.internal.network;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.winnow.core.network.PairTest;
import dev.winnow.spark.internal.graph.BlockModelFacts;

/** The facts in the summary of {@code network}. */
public record NetworkFacts(PairTest test, @JsonUnwrapped BlockModelFacts graph) {}
