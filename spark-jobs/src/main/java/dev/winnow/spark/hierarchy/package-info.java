/** Groups first, and then the tests within them, on a DataFrame. */
package dev.winnow.spark.hierarchy;
