/** Arrow files and streams. May use the packages up to {@code io}. */
package dev.winnow.spark.internal.io.arrow;
