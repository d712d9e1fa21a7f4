/** Where work runs, and its random streams. May use the packages up to {@code options}. */
package dev.winnow.core.internal.exec;
