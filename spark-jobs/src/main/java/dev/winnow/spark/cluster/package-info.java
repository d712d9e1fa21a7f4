/** Clusters with a false clustering rate, on DataFrames. Uses no other method's internals. */
package dev.winnow.spark.cluster;
