/** Tables of pairs, and the output of graphs. May use every other shared package. */
package dev.winnow.spark.internal.graph;
