/** Lead variants and their loci, on a DataFrame. */
package dev.winnow.spark.loci;
