/** Graphs from noisy scores, on DataFrames. Uses no other method's internals. */
package dev.winnow.spark.network;
