package dev.winnow.spark.internal.consensus;

import dev.winnow.core.internal.consensus.ConsensusOptions;
import dev.winnow.spark.internal.graph.PairBlock;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * The observed edges of all networks.
 *
 * @param options with the columns that were found
 * @param listed the number of rows or cells that show an edge
 * @param blocks without the numbers of their networks, if each file is one
 * @param holder what shows an edge by its value, for a message; null if the edges have no values
 * @param release frees what was cached, once the blocks have been used
 */
record Edges(
    ConsensusOptions options,
    String[] nodes,
    int networks,
    long listed,
    JavaRDD<PairBlock> blocks,
    @Nullable String holder,
    Runnable release) {}
