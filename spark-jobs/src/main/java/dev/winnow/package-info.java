/** The way in to the Spark jobs. Uses the public package of each. */
package dev.winnow;
