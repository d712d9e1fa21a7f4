/**
 * Selections of a table's tests, and their bounds. May use the packages up to {@code hypotheses}.
 */
package dev.winnow.spark.internal.bounds;
