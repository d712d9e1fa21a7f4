/** The command line. Uses {@code internal.cli}. */
package dev.winnow.spark.cli;
