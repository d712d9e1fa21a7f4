/** The report's page and its figures. May use the packages up to {@code io}. */
package dev.winnow.spark.internal.report;
