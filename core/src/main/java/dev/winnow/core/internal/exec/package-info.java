/** Where work runs, and its random streams. May use {@code text} and {@code options}. */
package dev.winnow.core.internal.exec;
