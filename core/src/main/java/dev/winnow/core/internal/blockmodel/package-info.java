/** The fit that network and ggm share. May use the packages up to {@code pvalue}. */
package dev.winnow.core.internal.blockmodel;
