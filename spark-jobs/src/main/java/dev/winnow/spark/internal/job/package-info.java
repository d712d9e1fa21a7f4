/** A command, and what its run gives. May use the packages up to {@code report}. */
package dev.winnow.spark.internal.job;
