/** What all methods on arrays share. Nothing in {@code core} may use Spark. */
package dev.winnow.core;
