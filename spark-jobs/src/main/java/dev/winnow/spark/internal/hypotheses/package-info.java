/** Tables of tests: reading, groups and plots. May use the packages up to {@code sort}. */
package dev.winnow.spark.internal.hypotheses;
