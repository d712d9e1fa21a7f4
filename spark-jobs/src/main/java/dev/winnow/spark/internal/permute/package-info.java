/** How {@code permute} runs on Spark. May use its own core, and all shared packages. */
package dev.winnow.spark.internal.permute;
