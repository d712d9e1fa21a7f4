/** FDR control with learnt weights, on DataFrames. Uses no other method's internals. */
package dev.winnow.spark.weighted;
