/** Lists the inputs, and picks their reader. May use the packages of the formats. */
package dev.winnow.spark.internal.io.input;
