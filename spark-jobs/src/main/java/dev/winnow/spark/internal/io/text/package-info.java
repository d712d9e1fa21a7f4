/** Delimited text and workbooks. May use the packages up to {@code io.detect}. */
package dev.winnow.spark.internal.io.text;
