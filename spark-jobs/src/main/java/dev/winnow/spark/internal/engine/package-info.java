/** One run's use of Spark: caches, broadcasts and shuffles. May use core's shared packages. */
package dev.winnow.spark.internal.engine;
