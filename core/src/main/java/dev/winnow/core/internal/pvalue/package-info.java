/** P-values of any size, sorted and adjusted. May use the packages up to {@code math}. */
package dev.winnow.core.internal.pvalue;
