/** How options are declared, checked and named. May use the packages up to {@code audit}. */
package dev.winnow.core.internal.options;
