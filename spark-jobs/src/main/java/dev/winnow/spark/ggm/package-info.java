/** Gaussian graphical models, on DataFrames. Uses no other method's internals. */
package dev.winnow.spark.ggm;
