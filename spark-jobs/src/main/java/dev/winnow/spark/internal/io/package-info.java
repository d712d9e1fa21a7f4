/** Files, stores and JSON, whatever the format. May use the packages up to {@code table}. */
package dev.winnow.spark.internal.io;
