/** What changed between two results. */
package dev.winnow.spark.compare;
