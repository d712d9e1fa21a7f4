/** What the names of columns say. May use the packages up to {@code io}. */
package dev.winnow.spark.internal.io.detect;
