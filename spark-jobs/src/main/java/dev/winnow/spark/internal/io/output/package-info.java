/** Writes a result, and publishes it whole. May use the packages of the formats. */
package dev.winnow.spark.internal.io.output;
