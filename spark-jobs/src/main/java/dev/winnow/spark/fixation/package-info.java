/** The chance that a mutant takes over a population, with its simulation on Spark. */
package dev.winnow.spark.fixation;
