/** Parses a command line, starts Spark and shows progress. May use any internal package. */
package dev.winnow.spark.internal.cli;
