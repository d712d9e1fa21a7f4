/**
 * Matrices without names: Matrix Market and NumPy's .npy. May use the packages up to {@code
 * io.text}.
 */
package dev.winnow.spark.internal.io.matrix;
