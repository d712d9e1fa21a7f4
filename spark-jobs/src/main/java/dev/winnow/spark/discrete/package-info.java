/** Exact tests on counts, on DataFrames. Uses no other method's internals. */
package dev.winnow.spark.discrete;
