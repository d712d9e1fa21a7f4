/** Bounds for any selection, on DataFrames. Uses no other method's internals. */
package dev.winnow.spark.posthoc;
