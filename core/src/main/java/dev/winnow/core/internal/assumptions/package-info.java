/** Checks of what the methods on tests assume. May use the packages up to {@code pvalue}. */
package dev.winnow.core.internal.assumptions;
