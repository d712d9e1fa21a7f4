/** What a released Python package calls by name. May use any internal package. */
package dev.winnow.spark.cli.internal;
