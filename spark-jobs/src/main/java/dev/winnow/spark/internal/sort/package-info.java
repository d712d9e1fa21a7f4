/** Sends keys to shards, and answers back to rows. May use the packages up to {@code job}. */
package dev.winnow.spark.internal.sort;
