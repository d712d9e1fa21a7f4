/** Many traits, as one long table. May use the packages up to {@code hypotheses}. */
package dev.winnow.spark.internal.traits;
