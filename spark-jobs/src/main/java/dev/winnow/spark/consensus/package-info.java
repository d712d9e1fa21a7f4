/** One network from many, on DataFrames. Uses no other method's internals. */
package dev.winnow.spark.consensus;
