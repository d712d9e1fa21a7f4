/** Parquet files. May use the packages up to {@code io}, and Arrow's notes on columns. */
package dev.winnow.spark.internal.io.parquet;
