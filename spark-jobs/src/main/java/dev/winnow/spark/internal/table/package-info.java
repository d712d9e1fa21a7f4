/** Rows in a fixed order, and blocks of primitives from them. May use {@code engine}. */
package dev.winnow.spark.internal.table;
