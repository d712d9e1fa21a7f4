/** Adjusted p-values, on DataFrames. Uses no other method's internals. */
package dev.winnow.spark.adjust;
