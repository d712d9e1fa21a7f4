/** Error control from shuffles of a design, on a DataFrame. */
package dev.winnow.spark.permute;
