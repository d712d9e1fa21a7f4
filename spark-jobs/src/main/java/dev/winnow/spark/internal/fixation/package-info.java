/** How {@code fixation} runs on Spark, its facts and its report. */
package dev.winnow.spark.internal.fixation;
